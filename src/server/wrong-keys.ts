import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { LRUCache } from "lru-cache";
import { Problem } from "../common/problem.js";
import type { Viewer } from "../services/access/roles.js";
import { sha256 } from "../services/computing/digest.js";

const MOST_REMEMBERED = 10_000;

/**
 * Limits the wrong keys that an address may try in a minute. Beyond that its right keys are refused too, or the answer
 * would still tell them apart; but not those that it has used before, so a neighbour cannot lock their owners out.
 */
export class WrongKeyLimit {
  private readonly count: ReturnType<FastifyInstance["createRateLimit"]>;
  private readonly accepted = new LRUCache<string, true>({ max: MOST_REMEMBERED });

  constructor(
    app: FastifyInstance,
    private readonly perMinute: number,
  ) {
    const keyGenerator = ({ ip }: FastifyRequest): string => `wrong keys ${ip}`;
    this.count = app.createRateLimit({ max: perMinute, timeWindow: 60_000, keyGenerator, allowList: [] });
  }

  /** The result of `lookUp`, which is null for a wrong key. */
  async guard(
    request: FastifyRequest,
    reply: FastifyReply,
    lookUp: () => Promise<Viewer | null>,
  ): Promise<Viewer | null> {
    const caller = sha256(`${request.ip} ${request.headers.authorization}`);
    const isNew = !this.accepted.get(caller);
    if (isNew) await this.refuseIfSpent(request, reply);
    const viewer = await lookUp();
    // Again, for guesses that were sent all at once.
    if (isNew) await this.refuseIfSpent(request, reply);
    if (viewer) {
      this.accepted.set(caller, true);
    } else {
      this.accepted.delete(caller);
      await this.count(request);
    }
    return viewer;
  }

  private async refuseIfSpent(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const state = await this.count(request, { increment: false });
    if (state.isAllowed || state.remaining > 0) return;
    reply.header("retry-after", state.ttlInSeconds);
    throw new Problem(
      "RATE_LIMIT",
      `Your address has sent ${this.perMinute} wrong keys in a minute. Try again in ${state.ttlInSeconds} seconds.`,
    );
  }
}
