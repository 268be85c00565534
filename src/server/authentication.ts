import type { FastifyReply, FastifyRequest } from "fastify";
import { withDeadline } from "../common/deadline.js";
import { Problem } from "../common/problem.js";
import { authenticate } from "../services/access/keys.js";
import { ANONYMOUS, type Viewer } from "../services/access/roles.js";
import { OUTAGE } from "../services/context/failure.js";
import { VersionedCache } from "../services/data/versioned-cache.js";
import type { Services } from "../services/services.js";
import type { Settings } from "./settings.js";

declare module "fastify" {
  interface FastifyRequest {
    viewer: Viewer;
  }
}

const MOST_KNOWN_KEYS = 1000;
/** A key is looked up before the request's own clock starts. */
const LOOK_UP_SECONDS = 5;

/** An `onRequest` hook, so that a caller who may not be here is turned away before the body is read. */
export function identifyViewer(
  services: Services,
  settings: Settings,
): (request: FastifyRequest, reply: FastifyReply) => Promise<void> {
  const known = new VersionedCache<Viewer>(services.changes, MOST_KNOWN_KEYS, () => 1);
  return async (request, reply) => {
    const header = request.headers.authorization;
    // By address too, so that a guess from elsewhere always meets the limit on wrong keys.
    const caller = header ? `${request.ip} ${header}` : "";
    const { version } = known;
    const cached = known.get(caller, version);
    request.viewer = cached ?? (await viewerOf(request, reply, services, settings));
    if (!cached) known.set(caller, version, request.viewer);
  };
}

async function viewerOf(
  request: FastifyRequest,
  reply: FastifyReply,
  services: Services,
  settings: Settings,
): Promise<Viewer> {
  const header = request.headers.authorization ?? "";
  if (!header && settings.publicRead) return ANONYMOUS;
  const secret = /^Bearer +(\S+)$/i.exec(header)?.[1];
  if (!secret) throw new Problem("UNAUTHENTICATED", 'Send a key as "Authorization: Bearer KEY".');
  const viewer = await request.server.wrongKeys.guard(request, reply, async () => {
    const seconds = Math.min(LOOK_UP_SECONDS, settings.timeLimitSeconds);
    const found = await withDeadline(seconds * 1000, authenticate(services, secret, settings.adminKey));
    if (found === undefined) throw OUTAGE;
    return found;
  });
  if (!viewer) throw new Problem("UNAUTHENTICATED", "This key is unknown or has been revoked.");
  return viewer;
}
