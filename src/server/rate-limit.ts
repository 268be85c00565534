import rateLimit from "@fastify/rate-limit";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { Problem } from "../common/problem.js";
import { WrongKeyLimit } from "./wrong-keys.js";

declare module "fastify" {
  interface FastifyInstance {
    wrongKeys: WrongKeyLimit;
  }
}

const WRONG_KEYS_A_MINUTE = 30;

/** Counts the requests of each key, or without one of each address. Answers from the response cache are free. */
export async function limitRate(app: FastifyInstance, perMinute: number): Promise<void> {
  await app.register(rateLimit, {
    global: perMinute > 0,
    max: perMinute,
    timeWindow: 60_000,
    // This runs after each route's own hooks, which identify the viewer and try the cache.
    hook: "preHandler",
    keyGenerator: callerOf,
    allowList: (_, caller) => caller === "",
    errorResponseBuilder: (_, { after }) =>
      new Problem(
        "RATE_LIMIT",
        `You have made more than the limit of ${perMinute} requests a minute. Try again in ${after}.`,
      ),
  });
  app.decorate("wrongKeys", new WrongKeyLimit(app, Math.min(perMinute || Infinity, WRONG_KEYS_A_MINUTE)));
}

/** Empty on the routes that ask for no viewer: health checks and the pages. */
function callerOf({ viewer, ip = "", headers }: Partial<FastifyRequest>): string {
  if (!viewer) return "";
  return viewer.name === null ? ip : `key ${headers?.authorization?.split(" ").at(-1)}`;
}
