import { unwrapResolverError } from "@apollo/server/errors";
import type { GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { type Fault, Problem } from "../demography/problem.js";
import { Interruption } from "../services/computing/interruption.js";
import { describeFailure } from "../services/failure.js";
import type { Outcome } from "../services/outcome.js";

/** A Problem is for the caller to read. Any other failure is logged, and the caller learns nothing of its insides. */
export function formatError(formatted: GraphQLFormattedError, error: unknown, log: Logger): GraphQLFormattedError {
  const cause = unwrapResolverError(error);
  if (cause instanceof Problem) return { ...formatted, ...asError(cause.toFault()) };
  if (formatted.extensions?.code !== "INTERNAL_SERVER_ERROR") return formatted;
  if (!(cause instanceof Interruption)) log.error({ err: cause, path: formatted.path }, "a request failed");
  return { ...formatted, ...asError(describeFailure(cause)) };
}

export function asError({ code, message, field }: Fault): GraphQLFormattedError {
  return { message, extensions: { code, ...(field?.length && { field }) } };
}

/** `argument` is the mutation's argument that the faults' own paths start from. */
export function userErrors({ faults }: Outcome<unknown>, ...argument: string[]): Fault[] {
  return faults.map((fault) => (fault.field ? { ...fault, field: [...argument, ...fault.field] } : fault));
}
