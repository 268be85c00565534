import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import type { ErrorCode } from "../common/error-codes.js";
import { Interruption } from "../common/interruption.js";
import { type Fault, Problem } from "../common/problem.js";
import { asError } from "../graphql/errors.js";
import { describeFailure } from "../services/context/failure.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Of the answer's first error, for the log and the metrics: GraphQL answers most errors with status 200. */
    errorCode?: string;
  }
}

const STATUS_OF_CODE: Readonly<Partial<Record<ErrorCode, number>>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  RATE_LIMIT: 429,
  INTERNAL_SERVER_ERROR: 500,
  BUSY: 503,
  UNAVAILABLE: 503,
  TIME_LIMIT: 504,
};

const FILE_HEADERS = ["content-type", "content-encoding", "content-disposition"];

/** Failures outside GraphQL take its shape too, so that a client needs one way to read errors. */
export function sendError(error: Error, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const fault = faultOf(error, request);
  const status = STATUS_OF_CODE[fault.code] ?? 400;
  request.errorCode = fault.code;
  if (status === 401) reply.header("www-authenticate", "Bearer");
  if (status >= 500 && !(error instanceof Interruption)) request.log.error({ err: error }, "a request failed");
  // A streamed file can fail before its first byte, with its headers already set.
  for (const header of reply.raw.headersSent ? [] : FILE_HEADERS) {
    reply.removeHeader(header).raw.removeHeader(header);
  }
  return reply.status(status).send({ errors: [asError(fault)] });
}

function faultOf(error: Error, request: FastifyRequest): Fault {
  if (error instanceof Problem) return error.toFault();
  const { statusCode = 500 } = error as FastifyError;
  if (statusCode === 413) {
    const message = `The request is larger than ${request.routeOptions.bodyLimit / 1e6} MB. Import large files with \`graunt import\`.`;
    return { code: "TOO_LARGE", message };
  }
  if (statusCode === 415) {
    const message = 'Send GraphQL as "Content-Type: application/json", and uploads as multipart/form-data.';
    return { code: "UNSUPPORTED_MEDIA_TYPE", message };
  }
  return statusCode < 500 ? { code: "BAD_REQUEST", message: error.message } : describeFailure(error);
}
