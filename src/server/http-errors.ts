import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { Problem } from "../demography/problem.js";
import { describeFailure } from "../services/failure.js";

const STATUS_OF_PROBLEM: Readonly<Record<string, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  TOO_LARGE: 413,
  RATE_LIMIT: 429,
  BUSY: 503,
};

/** Failures outside GraphQL take its shape too, so that a client needs one way to read errors. */
export function sendError(error: FastifyError | Problem, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const { status, code, message } = describe(error, request);
  if (status === 401) reply.header("www-authenticate", "Bearer");
  if (status >= 500) request.log.error({ err: error }, "a request failed");
  return reply.status(status).send({ errors: [{ message, extensions: { code } }] });
}

function describe(
  error: FastifyError | Problem,
  request: FastifyRequest,
): { status: number; code: string; message: string } {
  if (error instanceof Problem)
    return { status: STATUS_OF_PROBLEM[error.code] ?? 400, code: error.code, message: error.message };
  const status = error.statusCode ?? 500;
  if (status === 413) {
    const message = `The request is larger than ${request.routeOptions.bodyLimit / 1e6} MB. Import large files with \`graunt import\`.`;
    return { status, code: "TOO_LARGE", message };
  }
  if (status < 500) return { status, code: "BAD_REQUEST", message: error.message };
  const failure = describeFailure(error);
  return { ...failure, status: failure.code === "UNAVAILABLE" ? 503 : 500 };
}
