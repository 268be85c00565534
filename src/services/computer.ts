import { extname } from "node:path";
import { Piscina } from "piscina";
import { Problem } from "../demography/problem.js";
import { digestOf } from "./digest.js";
import type { ResultCache } from "./result-cache.js";
import type { Outcome, Tasks } from "./worker.js";

export type TaskInput<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
export type TaskResult<Name extends keyof Tasks> = ReturnType<Tasks[Name]>;

/** Part of every cache key. Raise it with any change that alters a cached result or its shape. */
const METHODS_VERSION = 1;
const EXTENSION = extname(import.meta.url);

/** Runs tasks in worker threads, so that no request waits for another's arithmetic. */
export class Computer {
  private readonly pool: Piscina;

  constructor(
    private readonly cache: ResultCache,
    workers: number,
  ) {
    this.pool = new Piscina({
      filename: new URL(`worker${EXTENSION}`, import.meta.url).href,
      execArgv: EXTENSION === ".ts" ? ["--import", "tsx"] : [],
      minThreads: 1,
      maxThreads: workers,
      // A worker keeps its unpacked data and optimised code for as long as it lives.
      idleTimeout: 10 * 60_000,
    });
  }

  async run<Name extends keyof Tasks>(name: Name, input: TaskInput<Name>): Promise<TaskResult<Name>> {
    const outcome = (await this.pool.run({ name, input })) as Outcome;
    if ("value" in outcome) return outcome.value as TaskResult<Name>;
    const { code, message, ...place } = outcome.fault;
    throw new Problem(code, message, place);
  }

  /** The input is the key, so it must be JSON; shared data counts by its digest. */
  cached<Name extends keyof Tasks>(name: Name, input: TaskInput<Name>): Promise<TaskResult<Name>> {
    return this.cache.get(digestOf([METHODS_VERSION, name, input]), () => this.run(name, input));
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
