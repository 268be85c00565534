import type { FastifyReply, FastifyRequest } from "fastify";
import { Interruption } from "../common/interruption.js";
import { RequestBudget } from "../services/context/request-budget.js";
import { Scope } from "../services/context/scope.js";
import type { Services } from "../services/services.js";
import type { Settings } from "./settings.js";

export type Purpose = "read" | "write";

const MOST_VALUES = 2_000_000;
/** An import reads up to 200 MB. */
const TIME_FACTOR: Record<Purpose, number> = { read: 1, write: 10 };
/** Work that has run out of time gets this long to wind down and say so itself. */
const GRACE_MS = 1000;
const GONE = new Interruption("CANCELLED", "The client has gone.");

/** The scope of an HTTP request: its work is limited, and stops when it has been answered or its client has gone. */
export function scopeOf(request: FastifyRequest, reply: FastifyReply, services: Services, settings: Settings): Scope {
  const budget = new RequestBudget({ cost: settings.costLimit, values: MOST_VALUES });
  if (reply.raw.destroyed) budget.end(GONE);
  else reply.raw.once("close", () => budget.end(GONE));
  return new Scope(services, request.viewer, budget);
}

export function startClock({ budget }: Scope, settings: Settings, purpose: Purpose): void {
  budget.endAfter(settings.timeLimitSeconds * TIME_FACTOR[purpose]);
}

/**
 * A wait for the database cannot be cut short, so a read that has run out of time is answered without it.
 * A write is waited for, since only its end shows whether it was stored.
 */
export function inTime<T>({ budget }: Scope, work: Promise<T>, purpose: () => Purpose | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    budget.signal.addEventListener("abort", () => {
      const { ending } = budget;
      if (ending?.code === "TIME_LIMIT" && purpose() === "read") setTimeout(reject, GRACE_MS, ending).unref();
    });
    work.then(resolve, reject);
  });
}
