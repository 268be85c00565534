import { Transform } from "node:stream";
import type { preParsingHookHandler } from "fastify";
import { Problem } from "../common/problem.js";

const MB = 1_000_000;
/** Only an admin sends files. */
export const LARGEST_BODY = { admin: 64 * MB, others: 4 * MB };

/** The route's own limit is the admin's; this applies the smaller one to everyone else. */
export const limitBodyByRole: preParsingHookHandler = (request, _reply, payload, done) => {
  if (request.viewer.role === "ADMIN") return done(null, payload);
  if (!request.headers["transfer-encoding"]) {
    return Number(request.headers["content-length"]) > LARGEST_BODY.others ? done(tooLarge()) : done(null, payload);
  }
  let bytes = 0;
  const counter = new Transform({
    transform(chunk: Buffer, _encoding, next): void {
      bytes += chunk.length;
      next(bytes > LARGEST_BODY.others ? tooLarge() : null, chunk);
    },
  });
  return done(null, payload.on("error", (error) => counter.destroy(error)).pipe(counter));
};

function tooLarge(): Problem {
  return new Problem(
    "TOO_LARGE",
    `The request is larger than ${LARGEST_BODY.others / MB} MB, the limit without an admin key.`,
  );
}
