import { ApolloServer, type ApolloServerPlugin } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { InMemoryLRUCache } from "@apollo/utils.keyvaluecache";
import { OperationTypeNode } from "graphql";
import type { Logger } from "pino";
import { Problem } from "../demography/problem.js";
import { formatError } from "../graphql/errors.js";
import { buildSchema } from "../graphql/schema.js";
import type { Scope } from "../services/scope.js";
import type { Settings } from "./settings.js";

/** An import reads up to 200 MB. */
const MUTATION_TIME_FACTOR = 10;
const PARSED_QUERY_BYTES = 1_000_000;

export async function startApollo(settings: Settings, log: Logger): Promise<ApolloServer<Scope>> {
  const apollo = new ApolloServer<Scope>({
    schema: buildSchema(),
    introspection: true,
    // Apollo measures a parsed query by its JSON, of which it keeps 30 MB. With its tokens it is several times larger.
    documentStore: new InMemoryLRUCache({ maxSize: PARSED_QUERY_BYTES }),
    // Keys travel in a header that no browser adds by itself, so a forged request has no rights to borrow.
    csrfPrevention: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger: log,
    formatError: (formatted, error) => formatError(formatted, error, log),
    plugins: [
      enforceAllowance(settings.timeLimitSeconds),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}

/** Starts the clock, and gives a query that ran out of its allowance one error in place of one for every field. */
function enforceAllowance(querySeconds: number): ApolloServerPlugin<Scope> {
  return {
    async requestDidStart({ contextValue: scope }) {
      let timer: NodeJS.Timeout | undefined;
      return {
        async didResolveOperation({ operation }) {
          const seconds = querySeconds * (operation?.operation === OperationTypeNode.QUERY ? 1 : MUTATION_TIME_FACTOR);
          const message = `The request took longer than the limit of ${seconds} seconds. Ask for less, or run it as a job.`;
          timer = setTimeout(() => scope.allowance.end(new Problem("TIME_LIMIT", message)), seconds * 1000);
        },
        async willSendResponse({ operation, response, errors }) {
          clearTimeout(timer);
          const isQuery = operation?.operation === OperationTypeNode.QUERY;
          if (!isQuery || errors) scope.isVolatile = true;
          const { ending } = scope.allowance;
          // A mutation's answer must still say what was stored.
          if (!isQuery || !errors || !ending) return;
          const error = { message: ending.message, extensions: { code: ending.code } };
          response.body = { kind: "single", singleResult: { errors: [error], data: null } };
        },
      };
    },
  };
}
