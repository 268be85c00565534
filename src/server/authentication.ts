import type { FastifyRequest } from "fastify";
import { Problem } from "../demography/problem.js";
import { ANONYMOUS, type Viewer } from "../services/access.js";
import { authenticate } from "../services/keys.js";
import type { Services } from "../services/services.js";
import type { Settings } from "./settings.js";

declare module "fastify" {
  interface FastifyRequest {
    viewer: Viewer;
  }
}

/** An `onRequest` hook, so that a caller who may not be here is turned away before the body is read. */
export function identifyViewer(services: Services, settings: Settings): (request: FastifyRequest) => Promise<void> {
  return async (request) => {
    request.viewer = await viewerOf(request.headers.authorization, services, settings);
  };
}

async function viewerOf(header: string | undefined, services: Services, settings: Settings): Promise<Viewer> {
  if (!header && settings.publicRead) return ANONYMOUS;
  const secret = /^Bearer +(\S+)$/i.exec(header ?? "")?.[1];
  if (!secret) throw new Problem("UNAUTHENTICATED", 'Send a key as "Authorization: Bearer KEY".');
  const viewer = await authenticate(services, secret, settings.adminKey);
  if (!viewer) throw new Problem("UNAUTHENTICATED", "This key is unknown or has been revoked.");
  return viewer;
}
