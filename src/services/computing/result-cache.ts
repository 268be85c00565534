import { deserialize, serialize } from "node:v8";
import DataLoader from "dataloader";
import { LRUCache } from "lru-cache";
import type { Logger } from "pino";
import { groupBy } from "../../numerics/arrays.js";
import { type CachedBytes, readCached, trimCached, writeCached } from "../../store/cached-results.js";
import type { Database } from "../../store/database.js";
import { compact } from "./compact.js";
import { SingleFlight } from "./single-flight.js";

export interface CacheSizes {
  readonly memoryBytes: number;
  readonly databaseBytes: number;
}

/** A value takes about this many times its serialised size on the heap. */
const HEAP_FACTOR = 2;
const WRITE_DELAY_MS = 250;
/** Prisma encodes a query's bytes without a pause. */
const BYTES_PER_WRITE = 250_000;

/**
 * Results under the hash of all their inputs, so none can be stale: in memory, then in PostgreSQL, then computed.
 * PostgreSQL only saves work here, so its failures count as misses.
 */
export class ResultCache {
  readonly counts = { memory: 0, database: 0, computed: 0 };
  private readonly memory: LRUCache<string, { value: unknown }>;
  private readonly running = new SingleFlight();
  private readonly stored = new DataLoader((keys: readonly string[]) => this.read(keys), {
    cache: false,
    batchScheduleFn: setImmediate,
  });
  private unwritten: CachedBytes[] = [];
  private hasComputed = false;
  private writing = Promise.resolve();
  private bytesSinceTrim = Infinity;

  constructor(
    private readonly database: Database,
    private readonly sizes: CacheSizes,
    private readonly log: Logger,
  ) {
    this.memory = new LRUCache({ maxSize: sizes.memoryBytes });
  }

  /**
   * Callers that ask for a key while it is being computed share that one computation. `isCheap` work takes no
   * longer than asking PostgreSQL, so that is skipped. A new server still asks, since its first computation is slow.
   */
  get<T>(key: string, compute: (signal: AbortSignal) => Promise<T>, signal?: AbortSignal, isCheap = false): Promise<T> {
    const known = this.memory.get(key);
    if (known) {
      this.counts.memory++;
      return Promise.resolve(known.value as T);
    }
    return this.running.join(key, (shared) => this.fill(key, () => compute(shared), isCheap), signal) as Promise<T>;
  }

  /** Resolves once every result so far is in PostgreSQL. */
  flush(): Promise<void> {
    this.writing = this.writing.then(() => this.write());
    return this.writing;
  }

  private async fill(key: string, compute: () => Promise<unknown>, isCheap: boolean): Promise<unknown> {
    const found = isCheap && this.hasComputed ? null : await this.stored.load(key);
    if (found) {
      this.counts.database++;
      this.memory.set(key, found, { size: HEAP_FACTOR * found.size });
      return found.value;
    }
    this.counts.computed++;
    this.hasComputed = true;
    const value = compact(await compute());
    const bytes = new Uint8Array(serialize(value));
    this.memory.set(key, { value }, { size: HEAP_FACTOR * bytes.byteLength });
    if (this.unwritten.push({ key, value: bytes }) === 1) setTimeout(() => void this.flush(), WRITE_DELAY_MS).unref();
    return value;
  }

  private async read(keys: readonly string[]): Promise<({ value: unknown; size: number } | null)[]> {
    try {
      const rows = new Map((await readCached(this.database, keys)).map((row) => [row.key, row.value]));
      return keys.map((key) => {
        const bytes = rows.get(key);
        return bytes ? { value: compact<unknown>(deserialize(bytes)), size: bytes.byteLength } : null;
      });
    } catch (error) {
      this.log.warn({ err: error }, "could not read cached results");
      return keys.map(() => null);
    }
  }

  private async write(): Promise<void> {
    const entries = this.unwritten;
    if (entries.length === 0) return;
    this.unwritten = [];
    try {
      for (const some of inParts(entries)) await writeCached(this.database, some);
      for (const { value } of entries) this.bytesSinceTrim += value.byteLength;
      // Trimming reads the whole table, so it waits until a twentieth of the room has been written.
      if (this.bytesSinceTrim < this.sizes.databaseBytes / 20) return;
      await trimCached(this.database, this.sizes.databaseBytes);
      this.bytesSinceTrim = 0;
    } catch (error) {
      this.log.warn({ err: error }, "could not store cached results");
    }
  }
}

function inParts(entries: readonly CachedBytes[]): CachedBytes[][] {
  let bytes = 0;
  return [...groupBy(entries, ({ value }) => Math.floor((bytes += value.byteLength) / BYTES_PER_WRITE)).values()];
}
