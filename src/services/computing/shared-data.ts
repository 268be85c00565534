import { deserialize, serialize } from "node:v8";
import { LRUCache } from "lru-cache";
import { compact, packed } from "./compact.js";

declare const holds: unique symbol;

/**
 * Plain data, packed once, that each thread unpacks once. The bytes are copied for each task, which is quick. A
 * SharedArrayBuffer needs no copy, but the garbage collector does not count its size, and lets dead ones pile up.
 */
export interface Shared<T> {
  /** Hash of the content; in a cache key it stands for the bytes. */
  readonly digest: string;
  readonly bytes: ArrayBuffer;
  readonly [holds]?: T;
}

const UNPACKED_BYTES = 8_000_000;
const MOST_UNPACKED = 24;
/** Each thread has its own. */
const unpacked = new LRUCache<string, object>({ max: MOST_UNPACKED, maxSize: UNPACKED_BYTES });

export function share<T>(digest: string, value: T): Shared<T> {
  return { digest, bytes: new Uint8Array(serialize(packed(value))).buffer };
}

/** What `build` makes of shared data, kept for the next task. One digest must always meet the same `build`. */
export function unpack<T, Built extends object>({ digest, bytes }: Shared<T>, build: (value: T) => Built): Built {
  const known = unpacked.get(digest);
  if (known) return known as Built;
  const built = build(compact(deserialize(new Uint8Array(bytes)) as T, true));
  unpacked.set(digest, built, { size: bytes.byteLength });
  return built;
}
