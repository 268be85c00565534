import DataLoader from "dataloader";
import type { Database } from "../store/database.js";
import type { Viewer } from "./access.js";
import type { Services } from "./services.js";

export type BatchRead<Key, Value> = (database: Database, keys: readonly Key[]) => Promise<Value[]>;

/** One request: who is asking, and what has been read for them. */
export class Scope {
  /** Set by whatever reads something that changes without a write of ours, such as the progress of a job. */
  isVolatile = false;
  private readonly loaders = new Map<unknown, DataLoader<unknown, unknown, string>>();

  constructor(
    readonly services: Services,
    readonly viewer: Viewer,
  ) {}

  /** Reads one key. Calls with the same `read` in one turn of the event loop share one query, and one answer. */
  load<Key, Value>(read: BatchRead<Key, Value>, key: Key): Promise<Value> {
    const loader =
      this.loaders.get(read) ??
      new DataLoader<unknown, unknown, string>((keys) => read(this.services.database, keys as Key[]), {
        cacheKeyFn: JSON.stringify,
      });
    this.loaders.set(read, loader);
    return loader.load(key) as Promise<Value>;
  }

  /** After a write, so that the rest of the request sees it. */
  forgetReads(): void {
    this.loaders.clear();
  }
}
