import { deserialize, serialize } from "node:v8";
import { LRUCache } from "lru-cache";
import { compact } from "./compact.js";

declare const holds: unique symbol;

/** Plain data that every thread can read without its being copied for each task. */
export interface Shared<T> {
  /** Hash of the content; in a cache key it stands for the bytes. */
  readonly digest: string;
  readonly bytes: SharedArrayBuffer;
  readonly [holds]?: T;
}

const UNPACKED_BYTES = 12_000_000;
/** Each thread has its own. */
const unpacked = new LRUCache<string, object>({ maxSize: UNPACKED_BYTES });

export function share<T>(digest: string, value: T): Shared<T> {
  const serialised = serialize(value);
  const bytes = new SharedArrayBuffer(serialised.byteLength);
  new Uint8Array(bytes).set(serialised);
  return { digest, bytes };
}

/** What `build` makes of shared data, kept for the next task. One digest must always meet the same `build`. */
export function unpack<T, Built extends object>({ digest, bytes }: Shared<T>, build: (value: T) => Built): Built {
  const known = unpacked.get(digest);
  if (known) return known as Built;
  const built = build(compact(deserialize(new Uint8Array(bytes)) as T));
  unpacked.set(digest, built, { size: bytes.byteLength });
  return built;
}
