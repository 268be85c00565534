import type { FastifyReply, FastifyRequest } from "fastify";
import { Allowance } from "../services/computing/allowance.js";
import { Interruption } from "../services/computing/interruption.js";
import { Scope } from "../services/scope.js";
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
  const allowance = new Allowance({ cost: settings.costLimit, values: MOST_VALUES });
  if (reply.raw.destroyed) allowance.end(GONE);
  else reply.raw.once("close", () => allowance.end(GONE));
  return new Scope(services, request.viewer, allowance);
}

export function startClock({ allowance }: Scope, settings: Settings, purpose: Purpose): void {
  allowance.endAfter(settings.timeLimitSeconds * TIME_FACTOR[purpose]);
}

/**
 * A wait for the database cannot be cut short, so a read that has run out of time is answered without it.
 * A write is waited for, since only its end shows whether it was stored.
 */
export function inTime<T>({ allowance }: Scope, work: Promise<T>, purpose: () => Purpose | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    allowance.signal.addEventListener("abort", () => {
      const { ending } = allowance;
      if (ending?.code === "TIME_LIMIT" && purpose() === "read") setTimeout(reject, GRACE_MS, ending).unref();
    });
    work.then(resolve, reject);
  });
}
