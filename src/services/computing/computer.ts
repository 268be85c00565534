import { Problem } from "../../common/problem.js";
import { sum } from "../../numerics/arrays.js";
import { RequestBudget } from "../context/request-budget.js";
import { inBatches, type OnProgress } from "./batches.js";
import { codeDigest } from "./code-digest.js";
import { digestOf } from "./digest.js";
import type { ResultCache } from "./result-cache.js";
import { costOf } from "./task-costs.js";
import type { TaskInput, TaskName, TaskOutcome, TaskResult } from "./worker.js";
import type { Workers } from "./workers.js";

export type { TaskInput, TaskResult };

/** Up to this cost, an idle worker computes a result about as soon as PostgreSQL finds it. */
const CHEAP_COST = 5;

/** Runs one caller's tasks in worker threads, within that caller's budget. */
export class Computer {
  private hasComputedHere = false;

  constructor(
    private readonly workers: Workers,
    private readonly cache: ResultCache,
    private readonly budget = new RequestBudget(),
  ) {}

  within(budget: RequestBudget): Computer {
    return new Computer(this.workers, this.cache, budget);
  }

  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskResult<Name>> {
    this.budget.spendCost(costOf(name, input));
    return this.budget.paced(this.inWorker(name, input, this.budget.signal));
  }

  /**
   * The input is the key, so it must be JSON; shared data counts by its digest.
   * The cost counts even when the result is at hand, so that whether a request is refused does not depend on the cache.
   * `here` does the same work in this thread, for a task as short as the way to a worker. A caller gets one such run.
   */
  async cached<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    here?: () => TaskResult<Name>,
  ): Promise<TaskResult<Name>> {
    this.budget.spendCost(costOf(name, input));
    return this.lookUp(name, input, here);
  }

  /** `cached` for many inputs, a few at a time. All are charged first, so that too many are refused at once. */
  async cachedEach<Name extends TaskName>(
    name: Name,
    inputs: readonly TaskInput<Name>[],
    onProgress?: OnProgress,
  ): Promise<TaskResult<Name>[]> {
    this.budget.spendCost(sum(inputs.map((input) => costOf(name, input))));
    return inBatches(inputs, (input) => this.lookUp(name, input), onProgress);
  }

  private lookUp<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    here?: () => TaskResult<Name>,
  ): Promise<TaskResult<Name>> {
    const key = digestOf([codeDigest(), name, input]);
    const isCheap = this.workers.counts.busy === 0 && costOf(name, input) <= CHEAP_COST;
    const compute = async (signal: AbortSignal): Promise<TaskResult<Name>> => {
      if (!here || !isCheap || this.hasComputedHere) return this.inWorker(name, input, signal);
      this.hasComputedHere = true;
      return here();
    };
    return this.budget.paced(this.cache.get(key, compute, this.budget.signal, isCheap));
  }

  private async inWorker<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    signal: AbortSignal,
  ): Promise<TaskResult<Name>> {
    const outcome = (await this.workers.run({ name, input }, this, signal)) as TaskOutcome;
    if ("value" in outcome) return outcome.value as TaskResult<Name>;
    throw Problem.fromFault(outcome.fault);
  }
}
