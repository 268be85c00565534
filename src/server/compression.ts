import { pipeline, Readable } from "node:stream";
import { promisify } from "node:util";
import { createGzip, gzip, gzipSync } from "node:zlib";
import { Negotiator } from "@fastify/accept-negotiator";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";

/** Packing and unpacking take over a millisecond, which is more than a smaller body would gain at 25 Mbit/s. */
const SMALLEST_BYTES = 8000;
/** On tables of figures, zlib's default of 6 takes much longer and saves little more. */
const LEVEL = 3;
const LARGEST_AT_ONCE = 16_000;
const COMPRESSIBLE = /^text\/|json/;

const negotiator = new Negotiator({ supportedValues: ["gzip"] });

export function acceptsGzip({ headers }: FastifyRequest): boolean {
  return negotiator.negotiate(headers["accept-encoding"] ?? "") !== null;
}

export function isWorthCompressing(body: string | Buffer): boolean {
  return body.length >= SMALLEST_BYTES;
}

/** Runs outside the main thread, unless the way there takes longer than the work. */
export async function compress(body: string | Buffer): Promise<Buffer> {
  if (body.length <= LARGEST_AT_ONCE) return gzipSync(body, { level: LEVEL });
  return promisify(gzip)(body, { level: LEVEL });
}

export function varyBy(reply: FastifyReply, ...headers: string[]): void {
  reply.header("vary", [reply.getHeader("vary") ?? [], headers].flat().join(", "));
}

/** Compresses text on its way out. Cached answers and the pages' files are stored compressed, and pass through. */
export function compressAnswers(app: FastifyInstance): void {
  app.addHook("onSend", (request, reply, body, done) => {
    const isWhole = typeof body === "string" || Buffer.isBuffer(body);
    if (isWhole ? !isWorthCompressing(body) : !(body instanceof Readable)) return done(null, body);
    if (reply.hasHeader("content-encoding") || !COMPRESSIBLE.test(String(reply.getHeader("content-type")))) {
      return done(null, body);
    }
    varyBy(reply, "Accept-Encoding");
    if (!acceptsGzip(request)) return done(null, body);
    const send = (compressed: Buffer | Readable): void => {
      reply.header("content-encoding", "gzip").removeHeader("content-length");
      done(null, compressed);
    };
    if (isWhole) compress(body).then(send, done);
    // A failure destroys both streams, and Fastify reports it from the last.
    else send(pipeline(body as Readable, createGzip({ level: LEVEL }), () => {}));
  });
}
