import type { FastifyInstance } from "fastify";
import type { Services } from "../services/services.js";
import type { Settings } from "./settings.js";

export function serveExports(_app: FastifyInstance, _services: Services, _settings: Settings): Promise<void> {
  return Promise.resolve();
}
