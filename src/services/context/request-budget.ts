import { setMaxListeners } from "node:events";
import { Interruption } from "../../common/interruption.js";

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
  private readonly controller = new AbortController();
  private cost = 0;
  private values = 0;
  private timer?: NodeJS.Timeout;

  constructor(private readonly limits: Limits = UNLIMITED) {
    setMaxListeners(0, this.controller.signal);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Why the work stopped; null while it may go on. */
  get ending(): Interruption | null {
    return this.signal.aborted ? (this.signal.reason as Interruption) : null;
  }

  end(reason: Interruption): void {
    clearTimeout(this.timer);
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
    this.values += count;
    if (this.values > this.limits.values) {
      const message = `The answer would hold more than the limit of ${this.limits.values} values. Ask for it in parts.`;
      this.end(new Interruption("ANSWER_TOO_LARGE", message));
    }
    this.signal.throwIfAborted();
  }
}
