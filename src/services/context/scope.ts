import DataLoader from "dataloader";
import type { Database } from "../../store/database.js";
import type { Viewer } from "../access/roles.js";
import type { Services } from "../services.js";
import { RequestBudget } from "./request-budget.js";

export type BatchRead<Key, Value> = (database: Database, keys: readonly Key[]) => Promise<Value[]>;

/** One request: who is asking, and what has been read for them. */
export class Scope {
  readonly services: Services;
  /** Set by whatever reads more than the stored data, such as the progress of a job. Such answers are not cached. */
  isVolatile = false;
  private readonly loaders = new Map<unknown, DataLoader<unknown, unknown, string>>();

  constructor(
    services: Services,
    readonly viewer: Viewer,
    readonly budget = new RequestBudget(),
  ) {
    this.services = { ...services, computer: services.computer.within(budget) };
  }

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

  /** After a write, so that the rest of this request and all later ones see it. */
  forgetReads(): void {
    this.services.changes.noteChange();
    this.loaders.clear();
  }
}
