import { fileURLToPath } from "node:url";
import cors from "@fastify/cors";
import staticFiles from "@fastify/static";
import fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from "fastify";
import { Problem } from "../demography/problem.js";
import { isReady, type Services } from "../services/services.js";
import { serveExports } from "./export-route.js";
import { serveGraphql } from "./graphql-route.js";
import { sendError } from "./http-errors.js";
import type { Settings } from "./settings.js";
import { serveUploads } from "./upload-route.js";

const WEB = fileURLToPath(new URL("../../dist/web/", import.meta.url));
const PREFLIGHT_SECONDS = 7200;

export async function buildApp(services: Services, settings: Settings): Promise<FastifyInstance> {
  const loggerInstance: FastifyBaseLogger = services.log;
  const app = fastify({ loggerInstance, logController: new LogController({ disableRequestLogging: true }) });
  app.setErrorHandler(sendError);
  app.setNotFoundHandler(() => {
    throw new Problem("NOT_FOUND", "Nothing is served here. The API is at /graphql.");
  });
  logRequests(app);

  const { corsOrigins } = settings;
  if (corsOrigins.length > 0) {
    await app.register(cors, { origin: corsOrigins.includes("*") ? "*" : [...corsOrigins], maxAge: PREFLIGHT_SECONDS });
  }
  await app.register(staticFiles, { root: WEB, prefix: "/assets/" });

  app.get("/", (_, reply) => reply.redirect("/graphql"));
  app.get("/healthz", { logLevel: "warn" }, () => ({ status: "ok" }));
  app.get("/readyz", { logLevel: "warn" }, async (_, reply) =>
    (await isReady(services)) ? { status: "ok" } : reply.status(503).send({ status: "the database does not answer" }),
  );
  await serveGraphql(app, services, settings);
  await serveUploads(app, services, settings);
  await serveExports(app, services, settings);
  return app;
}

/** One line for each request, without its query string or headers, which may hold a user's figures or key. */
function logRequests(app: FastifyInstance): void {
  app.addHook("onResponse", (request, reply, done) => {
    const { method, url, viewer } = request as Partial<typeof request>;
    const ms = Math.round(reply.elapsedTime * 10) / 10;
    request.log.info(
      { method, path: url?.split("?", 1)[0], status: reply.statusCode, ms, key: viewer?.name },
      "request",
    );
    done();
  });
}
