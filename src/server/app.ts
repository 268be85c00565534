import cors from "@fastify/cors";
import fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from "fastify";
import { cacheBytes, isReady, type Services } from "../services/services.js";
import { compressAnswers } from "./compression.js";
import { serveExports } from "./export-route.js";
import { serveGraphql } from "./graphql-route.js";
import { sendError } from "./http-errors.js";
import { serveMetrics } from "./metrics.js";
import { servePages } from "./pages-route.js";
import { limitRate } from "./rate-limit.js";
import { ResponseCache } from "./response-cache.js";
import type { Settings } from "./settings.js";
import { serveUploads } from "./upload-route.js";

/** For receiving a request, not for answering it. */
const UPLOAD_MS = 30 * 60_000;
const PREFLIGHT_SECONDS = 7200;

export async function buildApp(services: Services, settings: Settings): Promise<FastifyInstance> {
  const loggerInstance: FastifyBaseLogger = services.log;
  const app = fastify({
    loggerInstance,
    logController: new LogController({ disableRequestLogging: true }),
    trustProxy: (_, hop) => hop < settings.proxies,
    requestTimeout: UPLOAD_MS,
    frameworkErrors: (error, request, reply) => void sendError(error, request, reply),
  });
  app.setErrorHandler(sendError);
  logRequests(app);
  closeConnectionsOnceAnswered(app);
  compressAnswers(app);

  const { corsOrigins } = settings;
  if (corsOrigins.length > 0) {
    await app.register(cors, {
      origin: corsOrigins.includes("*") ? "*" : [...corsOrigins],
      maxAge: PREFLIGHT_SECONDS,
      exposedHeaders: ["etag", "retry-after", "content-disposition"],
    });
  }
  servePages(app);

  await limitRate(app, settings.rateLimit);
  const responses = new ResponseCache(services, cacheBytes(settings).responses);
  serveMetrics(app, services, settings, responses);

  app.get("/healthz", { logLevel: "warn" }, () => ({ status: "ok" }));
  app.get("/readyz", { logLevel: "warn" }, async (_, reply) =>
    (await isReady(services)) ? { status: "ok" } : reply.status(503).send({ status: "the database does not answer" }),
  );
  await serveGraphql(app, services, settings, responses);
  await serveUploads(app, services, settings);
  serveExports(app, services, settings);
  return app;
}

/** One line for each request, without its query string or headers, which may hold a user's figures or key. */
function logRequests(app: FastifyInstance): void {
  app.addHook("onResponse", (request, reply, done) => {
    const { method, url, viewer, errorCode: error } = request as Partial<typeof request>;
    const ms = Math.round(reply.elapsedTime * 10) / 10;
    request.log.info(
      { method, path: url?.split("?", 1)[0], status: reply.statusCode, error, ms, key: viewer?.name },
      "request",
    );
    done();
  });
}

/** A connection that was busy when the server began to close would otherwise be kept alive, and hold it open. */
function closeConnectionsOnceAnswered(app: FastifyInstance): void {
  app.addHook("preClose", (done) => {
    const sweep = setInterval(() => app.server.closeIdleConnections(), 50).unref();
    app.server.once("close", () => clearInterval(sweep));
    done();
  });
}
