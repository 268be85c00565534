import { unwrapResolverError } from "@apollo/server/errors";
import type { GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { Interruption } from "../common/interruption.js";
import { type Fault, Problem } from "../common/problem.js";
import { describeFailure } from "../services/context/failure.js";
import type { Outcome } from "../services/context/outcome.js";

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
