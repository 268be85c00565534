import type { FastifyReply, FastifyRequest } from "fastify";
import { Problem } from "../demography/problem.js";
import { Allowance } from "../services/computing/allowance.js";
import { Scope } from "../services/scope.js";
import type { Services } from "../services/services.js";
import type { Settings } from "./settings.js";

const MOST_VALUES = 2_000_000;

/** The scope of an HTTP request: its work is limited, and stops when its client has gone. */
export function scopeOf(request: FastifyRequest, reply: FastifyReply, services: Services, settings: Settings): Scope {
  const allowance = new Allowance({ cost: settings.costLimit, values: MOST_VALUES });
  reply.raw.once("close", () => {
    if (!reply.raw.writableEnded) allowance.end(new Problem("CANCELLED", "The client has gone."));
  });
  return new Scope(services, request.viewer, allowance);
}
