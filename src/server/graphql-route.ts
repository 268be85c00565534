import { fastifyApolloHandler } from "@as-integrations/fastify";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { checkShape } from "../graphql/shape-limits.js";
import type { Services } from "../services/services.js";
import { type Context, type Summary, startApollo } from "./apollo.js";
import { identifyViewer } from "./authentication.js";
import { LARGEST_BODY, limitBodyByRole } from "./body-limit.js";
import { varyBy } from "./compression.js";
import { sendPage, wantsPage } from "./pages-route.js";
import { inTime, scopeOf } from "./request-scope.js";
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
      const query = queryOf(request);
      if (typeof query === "string") checkShape(query);

      const scope = scopeOf(request, reply, services, settings);
      const summary: Summary = { isCacheable: false };
      const context = (): Promise<Context> => Promise.resolve(Object.assign(scope, { summary }));
      const answering: unknown = fastifyApolloHandler(apollo, { context }).call(app, request, reply);
      const body = await inTime(scope, Promise.resolve(answering), () => summary.purpose);
      request.errorCode = summary.errorCode;
      if (typeof body !== "string" || reply.statusCode !== 200 || !summary.isCacheable) {
        return reply.header("cache-control", "no-store").send(body);
      }
      await responses.keepAndSend(body, request, reply);
      return reply;
    },
  });
}

/** Read as Apollo reads it. Fastify decodes a malformed address otherwise. */
function queryOf({ method, body, url }: FastifyRequest): unknown {
  if (method === "POST") return (body as { query?: unknown } | null | undefined)?.query;
  return new URL(url, "http://localhost").searchParams.get("query");
}

/** The page holds no data, so it needs no key. */
function showGraphiqlToBrowsers(request: FastifyRequest, reply: FastifyReply, done: (error?: Error) => void): void {
  if (request.method !== "GET") return done();
  varyBy(reply, "Accept", "Authorization");
  if (wantsPage(request)) sendPage("graphiql", request, reply).catch(done);
  else done();
}
