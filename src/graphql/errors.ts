import { unwrapResolverError } from "@apollo/server/errors";
import type { GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { type Fault, Problem } from "../demography/problem.js";
import { describeFailure } from "../services/failure.js";
import type { Outcome } from "../services/outcome.js";

/** A Problem is for the caller to read. Any other failure is logged, and the caller learns nothing of its insides. */
export function formatError(formatted: GraphQLFormattedError, error: unknown, log: Logger): GraphQLFormattedError {
  const cause = unwrapResolverError(error);
  if (cause instanceof Problem) {
    const { field } = cause.place;
    return { ...formatted, message: cause.message, extensions: { code: cause.code, ...(field?.length && { field }) } };
  }
  if (formatted.extensions?.code !== "INTERNAL_SERVER_ERROR") return formatted;
  log.error({ err: cause, path: formatted.path }, "a request failed");
  const { code, message } = describeFailure(cause);
  return { ...formatted, message, extensions: { code } };
}

/** `argument` is the mutation's argument that the faults' own paths start from. */
export function userErrors({ faults }: Outcome<unknown>, ...argument: string[]): Fault[] {
  return faults.map((fault) => (fault.field ? { ...fault, field: [...argument, ...fault.field] } : fault));
}
