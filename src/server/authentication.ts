import type { FastifyRequest } from "fastify";
import { Problem } from "../common/problem.js";
import { authenticate } from "../services/access/keys.js";
import { ANONYMOUS, type Viewer } from "../services/access/roles.js";
import type { Services } from "../services/services.js";
import type { Settings } from "./settings.js";
import { VersionedCache } from "./versioned-cache.js";

declare module "fastify" {
  interface FastifyRequest {
    viewer: Viewer;
  }
}

const MOST_KNOWN_KEYS = 1000;

/** An `onRequest` hook, so that a caller who may not be here is turned away before the body is read. */
export function identifyViewer(services: Services, settings: Settings): (request: FastifyRequest) => Promise<void> {
  const known = new VersionedCache<Viewer>(services.changes, MOST_KNOWN_KEYS, () => 1);
  return async (request) => {
    const header = request.headers.authorization ?? "";
    const { version } = known;
    const cached = known.get(header, version);
    request.viewer = cached ?? (await viewerOf(header, services, settings));
    if (!cached) known.set(header, version, request.viewer);
  };
}

async function viewerOf(header: string, services: Services, settings: Settings): Promise<Viewer> {
  if (!header && settings.publicRead) return ANONYMOUS;
  const secret = /^Bearer +(\S+)$/i.exec(header)?.[1];
  if (!secret) throw new Problem("UNAUTHENTICATED", 'Send a key as "Authorization: Bearer KEY".');
  const viewer = await authenticate(services, secret, settings.adminKey);
  if (!viewer) throw new Problem("UNAUTHENTICATED", "This key is unknown or has been revoked.");
  return viewer;
}
