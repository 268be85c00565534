import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { fastifyApolloHandler } from "@as-integrations/fastify";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { formatError } from "../graphql/errors.js";
import { buildSchema } from "../graphql/schema.js";
import { Scope } from "../services/scope.js";
import type { Services } from "../services/services.js";
import { identifyViewer } from "./authentication.js";
import type { Settings } from "./settings.js";

const LARGEST_BODY = 64_000_000;

export async function serveGraphql(app: FastifyInstance, services: Services, settings: Settings): Promise<void> {
  const apollo = new ApolloServer<Scope>({
    schema: buildSchema(),
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger: services.log,
    formatError: (formatted, error) => formatError(formatted, error, services.log),
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  app.addHook("onClose", () => apollo.stop());

  app.route({
    url: "/graphql",
    method: ["GET", "POST"],
    bodyLimit: LARGEST_BODY,
    onRequest: [showGraphiqlToBrowsers, identifyViewer(services, settings)],
    handler: fastifyApolloHandler(apollo, {
      context: (request) => Promise.resolve(new Scope(services, request.viewer)),
    }),
  });
}

/** The page holds no data, so it needs no key. */
async function showGraphiqlToBrowsers(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  if (request.method === "GET" && request.headers.accept?.includes("text/html")) {
    await reply.header("vary", "accept").sendFile("graphiql/index.html");
  }
}
