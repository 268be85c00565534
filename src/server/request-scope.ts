import type { FastifyReply, FastifyRequest } from "fastify";
import { Allowance } from "../services/computing/allowance.js";
import { Interruption } from "../services/computing/interruption.js";
import { Scope } from "../services/scope.js";
import type { Services } from "../services/services.js";
import type { Settings } from "./settings.js";

const MOST_VALUES = 2_000_000;
/** An import reads up to 200 MB. */
const TIME_FACTOR = { read: 1, write: 10 };
const GONE = new Interruption("CANCELLED", "The client has gone.");

/** The scope of an HTTP request: its work is limited, and stops when it has been answered or its client has gone. */
export function scopeOf(request: FastifyRequest, reply: FastifyReply, services: Services, settings: Settings): Scope {
  const allowance = new Allowance({ cost: settings.costLimit, values: MOST_VALUES });
  if (reply.raw.destroyed) allowance.end(GONE);
  else reply.raw.once("close", () => allowance.end(GONE));
  return new Scope(services, request.viewer, allowance);
}

export function startClock({ allowance }: Scope, settings: Settings, purpose: keyof typeof TIME_FACTOR): void {
  allowance.endAfter(settings.timeLimitSeconds * TIME_FACTOR[purpose]);
}
