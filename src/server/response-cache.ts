import { createHash } from "node:crypto";
import type { FastifyReply, FastifyRequest } from "fastify";
import { VersionedCache } from "../services/data/versioned-cache.js";
import type { Services } from "../services/services.js";
import { acceptsGzip, compress, isWorthCompressing, varyBy } from "./compression.js";

interface Answer {
  readonly body: Buffer;
  readonly type: string;
  readonly etag: string;
  readonly isCompressed: boolean;
}

const LONGEST_CACHED_REQUEST = 50_000;
const ENTRY_BYTES = 500;

/** Whole answers to queries, as the bytes that are sent, by operation, variables, viewer and encoding. */
export class ResponseCache {
  readonly counts = { hit: 0, miss: 0 };
  private readonly answers: VersionedCache<Answer>;
  private readonly missed = new WeakMap<FastifyRequest, { key: string; version: number | null }>();

  constructor({ changes }: Services, bytes: number) {
    this.answers = new VersionedCache(changes, bytes, ({ body }, key) => body.length + 2 * key.length + ENTRY_BYTES);
  }

  /** True when the request has been answered from the cache. */
  answer(request: FastifyRequest, reply: FastifyReply): boolean {
    if (Number(request.headers["content-length"]) > LONGEST_CACHED_REQUEST) return false;
    const asked = request.method === "GET" ? request.url : JSON.stringify(request.body);
    const { role, name } = request.viewer;
    const key = `${role} ${name ?? ""}\n${request.headers.accept} ${acceptsGzip(request)}\n${asked}`;
    const { version } = this.answers;
    const answer = this.answers.get(key, version);
    if (answer) {
      this.counts.hit++;
      send(answer, request, reply);
    } else {
      this.counts.miss++;
      this.missed.set(request, { key, version });
    }
    return answer !== undefined;
  }

  /** For an answer that depends on nothing but the request, its viewer and the stored data. */
  async keepAndSend(text: string, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const isCompressed = isWorthCompressing(text) && acceptsGzip(request);
    const bytes = isCompressed ? await compress(text) : Buffer.from(text);
    // A slice of one of Node's shared buffers would keep the whole of it alive.
    const body = Buffer.allocUnsafeSlow(bytes.length);
    bytes.copy(body);
    const etag = `"${createHash("sha256").update(body).digest("base64url").slice(0, 27)}"`;
    const answer = { body, type: String(reply.getHeader("content-type")), etag, isCompressed };
    const miss = this.missed.get(request);
    if (miss) this.answers.set(miss.key, miss.version, answer);
    send(answer, request, reply);
  }
}

/** `no-cache` lets a browser keep the answer, and has it ask each time whether that still holds. */
function send({ body, type, etag, isCompressed }: Answer, request: FastifyRequest, reply: FastifyReply): void {
  reply.header("etag", etag).header("cache-control", "private, no-cache");
  if (isCompressed) varyBy(reply, "Accept-Encoding");
  if (request.method === "GET" && request.headers["if-none-match"]?.includes(etag)) reply.status(304).send();
  else (isCompressed ? reply.header("content-encoding", "gzip") : reply).type(type).send(body);
}
