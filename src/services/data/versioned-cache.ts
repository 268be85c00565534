import { LRUCache } from "lru-cache";
import type { ChangeFeed } from "../../store/change-feed.js";

/** What was read from the database, kept until anything in the database changes. */
export class VersionedCache<Value extends object> {
  private readonly values: LRUCache<string, Value>;
  private heldVersion: number | null = null;

  constructor(
    private readonly changes: ChangeFeed,
    room: number,
    sizeOf: (value: Value, key: string) => number,
  ) {
    this.values = new LRUCache({ maxSize: room, sizeCalculation: sizeOf });
  }

  /** Take this before reading the database, and hand it to `get` and `set`. Null while the cache cannot be trusted. */
  get version(): number | null {
    const { version } = this.changes;
    if (version !== null && version !== this.heldVersion) {
      this.values.clear();
      this.heldVersion = version;
    }
    return version;
  }

  get(key: string, version: number | null): Value | undefined {
    return version === null ? undefined : this.values.get(key);
  }

  set(key: string, version: number | null, value: Value): void {
    if (version !== null && version === this.version) this.values.set(key, value);
  }
}
