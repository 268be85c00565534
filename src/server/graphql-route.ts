import { fastifyApolloHandler } from "@as-integrations/fastify";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { checkShape } from "../graphql/shape-limits.js";
import type { Scope } from "../services/scope.js";
import type { Services } from "../services/services.js";
import { startApollo } from "./apollo.js";
import { identifyViewer } from "./authentication.js";
import { LARGEST_BODY, limitBodyByRole } from "./body-limit.js";
import { scopeOf } from "./request-scope.js";
import type { ResponseCache } from "./response-cache.js";
import type { Settings } from "./settings.js";

export async function serveGraphql(
  app: FastifyInstance,
  services: Services,
  settings: Settings,
  responses: ResponseCache,
): Promise<void> {
  const apollo = await startApollo(settings, services.log);
  app.addHook("onClose", () => apollo.stop());

  app.route({
    url: "/graphql",
    method: ["GET", "POST"],
    bodyLimit: LARGEST_BODY.admin,
    onRequest: [showGraphiqlToBrowsers, identifyViewer(services, settings)],
    preParsing: limitBodyByRole,
    preHandler(request, reply, done) {
      if (!responses.answer(request, reply)) done();
    },
    async handler(request, reply) {
      const { query } = ((request.method === "POST" ? request.body : request.query) ?? {}) as { query?: unknown };
      if (typeof query === "string") checkShape(query);

      const scope = scopeOf(request, reply, services, settings);
      const context = (): Promise<Scope> => Promise.resolve(scope);
      const body: unknown = await fastifyApolloHandler(apollo, { context }).call(app, request, reply);
      if (typeof body !== "string" || reply.statusCode !== 200 || scope.isVolatile) {
        return reply.header("cache-control", "no-store").send(body);
      }
      responses.keepAndSend(body, request, reply);
      return reply;
    },
  });
}

/** The page holds no data, so it needs no key. */
function showGraphiqlToBrowsers(request: FastifyRequest, reply: FastifyReply, done: () => void): void {
  if (request.method !== "GET") return done();
  reply.header("vary", [reply.getHeader("vary") ?? [], "Accept", "Authorization"].flat().join(", "));
  if (request.headers.accept?.includes("text/html")) reply.sendFile("graphiql/index.html");
  else done();
}
