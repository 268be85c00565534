import { ApolloServer, type ApolloServerPlugin } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { InMemoryLRUCache } from "@apollo/utils.keyvaluecache";
import { type FormattedExecutionResult, GraphQLError, OperationTypeNode } from "graphql";
import type { Logger } from "pino";
import { attempt, Problem } from "../common/problem.js";
import { stringifyInPieces, VALUES_AT_ONCE } from "../graphql/answer-text.js";
import { asError, formatError } from "../graphql/errors.js";
import { getSchema } from "../graphql/schema.js";
import { checkVariables, dropLocationsIfLong } from "../graphql/shape-limits.js";
import type { Pacer } from "../services/context/pacer.js";
import type { Scope } from "../services/context/scope.js";
import { type Purpose, startClock } from "./request-scope.js";
import type { Settings } from "./settings.js";

/** How an operation went. */
export interface Summary {
  purpose?: Purpose;
  isCacheable: boolean;
  /** Of its first error. */
  errorCode?: string;
}

/** Resolvers get a shallow copy of this, so nothing set on it reaches the route. The summary is shared. */
export type Context = Scope & { readonly summary: Summary };

const PERSISTED_QUERY_BYTES = 5_000_000;
const PARSED_QUERY_BYTES = 1_000_000;

/** Apollo hands the writer of an answer no context, so a large answer's pacer is found by its data. */
const largeAnswers = new WeakMap<object, Pacer>();

export async function startApollo(settings: Settings, log: Logger): Promise<ApolloServer<Context>> {
  const apollo = new ApolloServer<Context>({
    schema: getSchema(),
    introspection: true,
    // Apollo measures a parsed query by its JSON, of which it keeps 30 MB. With its tokens it is several times larger.
    documentStore: new InMemoryLRUCache({ maxSize: PARSED_QUERY_BYTES }),
    persistedQueries: { cache: new InMemoryLRUCache({ maxSize: PERSISTED_QUERY_BYTES }) },
    // Keys travel in a header that no browser adds by itself, so a forged request has no rights to borrow.
    csrfPrevention: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger: log,
    formatError: (formatted, error) => formatError(formatted, error, log),
    stringifyResult,
    plugins: [
      supervise(settings),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}

async function stringifyResult(result: FormattedExecutionResult): Promise<string> {
  const pacer = result.data && largeAnswers.get(result.data);
  return `${pacer ? await stringifyInPieces(result, pacer) : JSON.stringify(result)}\n`;
}

/** Starts the clock of each operation, and sums up its answer. */
function supervise(settings: Settings): ApolloServerPlugin<Context> {
  return {
    requestDidStart: async ({ contextValue: context }) => ({
      validationDidStart: async ({ document }) => dropLocationsIfLong(document),
      async didResolveOperation({ operation, request }) {
        const refusal = attempt(() => checkVariables(request.variables));
        if (refusal instanceof Problem)
          throw new GraphQLError(refusal.message, { extensions: { code: refusal.code, http: { status: 400 } } });
        context.summary.purpose = operation?.operation === OperationTypeNode.QUERY ? "read" : "write";
        context.budget.isReadOnly = context.summary.purpose === "read";
        startClock(context, settings, context.summary.purpose);
      },
      async willSendResponse({ response }) {
        const { summary } = context;
        const { ending, pacer, valuesSpent } = context.budget;
        const isQuery = summary.purpose === "read";
        // One error stands for those of all the fields. But a mutation's answer must still say what was stored.
        if (ending && isQuery)
          response.body = { kind: "single", singleResult: { errors: [asError(ending)], data: null } };
        const { data, errors: [error] = [] } = response.body.kind === "single" ? response.body.singleResult : {};
        if (data && valuesSpent > VALUES_AT_ONCE) largeAnswers.set(data, pacer);
        summary.errorCode = error?.extensions?.code as string | undefined;
        summary.isCacheable = isQuery && !error && !context.isVolatile;
      },
    }),
  };
}
