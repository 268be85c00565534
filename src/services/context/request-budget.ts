import { setMaxListeners } from "node:events";
import { Interruption } from "../../common/interruption.js";
import { watchHeap } from "./heap.js";
import { Pacer } from "./pacer.js";

export interface Limits {
  /** Units of computing, as `task-costs.ts` counts them. */
  readonly cost: number;
  /** Values in the answer. */
  readonly values: number;
}

const UNLIMITED: Limits = { cost: Infinity, values: Infinity };

/**
 * The cost and answer size that one request may use. Once they are spent, or it is cancelled, all the request's work
 * stops.
 */
export class RequestBudget {
  readonly pacer = new Pacer(() => this.checkHeap());
  /** Set for a query, whose work is of no use once a limit is met. A write goes on far enough to say how it went. */
  isReadOnly = false;
  private readonly controller = new AbortController();
  private readonly isHeapFilling = watchHeap();
  private cost = 0;
  private values = 0;
  private reason: Interruption | null = null;
  private timer?: NodeJS.Timeout;

  constructor(private readonly limits: Limits = UNLIMITED) {
    setMaxListeners(0, this.controller.signal);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Why the work stopped; null while it may go on. */
  get ending(): Interruption | null {
    return this.reason;
  }

  /** Whether nothing more of the request's work is wanted. */
  get isAbandoned(): boolean {
    return this.isReadOnly && this.reason !== null;
  }

  get valuesSpent(): number {
    return this.values;
  }

  end(reason: Interruption): void {
    clearTimeout(this.timer);
    this.reason ??= reason;
    this.controller.abort(reason);
  }

  endAfter(seconds: number): void {
    const message = `The request took longer than the limit of ${seconds} s. Ask for less, or run it as a job.`;
    this.timer = setTimeout(() => this.end(new Interruption("TIME_LIMIT", message)), seconds * 1000).unref();
  }

  spendCost(units: number): void {
    this.cost += units;
    if (this.cost > this.limits.cost) {
      const message = `This request's computing cost is over the limit of ${this.limits.cost}. Ask for fewer populations, years, paths or refits, or run it as a job.`;
      this.end(new Interruption("TOO_COSTLY", message));
    }
    this.signal.throwIfAborted();
  }

  spendValues(count: number): void {
    this.addValues(count);
    this.signal.throwIfAborted();
  }

  /** Like `spendValues`, but it leaves the caller to look at `ending`. */
  addValues(count: number): void {
    this.values += count;
    if (this.values > this.limits.values && !this.reason) {
      const message = `The answer would hold more than the limit of ${this.limits.values} values. Ask for it in parts.`;
      this.end(new Interruption("ANSWER_TOO_LARGE", message));
    }
  }

  /** Runs a step of work in one of the request's time slices, unless the request has been abandoned by then. */
  inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    return this.pacer.resume(() => {
      if (this.isAbandoned) throw this.reason;
      return work();
    });
  }

  /** `items.map(work)` with a pause wherever a time slice ends. It stops once a limit is met. */
  async mapInTurns<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Promise<Result[]> {
    const results: Result[] = [];
    while (results.length < items.length) {
      await this.pacer.resume(() => {
        this.signal.throwIfAborted();
        do results.push(work(items[results.length]));
        while (results.length < items.length && this.pacer.hasTime());
      });
    }
    return results;
  }

  /**
   * The same result, handed on in one of the request's time slices. A thousand aliases may be waiting for one load, and
   * would otherwise all go on to compute without a pause.
   */
  paced<T>(pending: Promise<T>): Promise<T> {
    const handOn = (): Promise<T> => this.inTurn(() => pending);
    return this.pacer.track(pending).then(handOn, handOn);
  }

  /** The last resort, for what no count foresees: much data behind a small answer, or many large answers at once. */
  private checkHeap(): void {
    if (!this.isReadOnly || this.reason || !this.isHeapFilling()) return;
    this.end(
      new Interruption("BUSY", "The server is short of memory for this query. Ask for less, or try again shortly."),
    );
  }
}
