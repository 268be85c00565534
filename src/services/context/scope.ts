import DataLoader from "dataloader";
import type { Database } from "../../store/database.js";
import { type Gate, gated } from "../../store/gated.js";
import type { Viewer } from "../access/roles.js";
import type { Services } from "../services.js";
import { gateOf } from "./gate.js";
import { RequestBudget } from "./request-budget.js";

export type BatchRead<Key, Value> = (database: Database, keys: readonly Key[]) => Promise<Value[]>;

/** Of the pool's ten connections. Otherwise a thousand aliases would fill its queue, ahead of everyone else. */
const QUERIES_AT_ONCE = 3;
/** About three queries of `Datasets`. */
const SHARED_LOADS_AT_ONCE = 75;

/** One request: who is asking, and what has been read for them. */
export class Scope {
  readonly services: Services;
  /** Set by whatever reads more than the stored data, such as the progress of a job. Such answers are not cached. */
  isVolatile = false;
  private readonly loaders = new Map<unknown, DataLoader<unknown, unknown, string>>();
  private readonly sharedLoads: Gate;

  constructor(
    services: Services,
    readonly viewer: Viewer,
    readonly budget = new RequestBudget(),
  ) {
    this.sharedLoads = gateOf(budget, SHARED_LOADS_AT_ONCE);
    let reader: Database | undefined;
    this.services = {
      ...services,
      computer: services.computer.within(budget),
      get database() {
        if (!budget.isReadOnly) return services.database;
        reader ??= gated(services.database, gateOf(budget, QUERIES_AT_ONCE));
        return reader;
      },
    };
  }

  /** Reads one key. Calls with the same `read` in one turn of the event loop share one query, and one answer. */
  load<Key, Value>(read: BatchRead<Key, Value>, key: Key): Promise<Value> {
    const loader =
      this.loaders.get(read) ??
      new DataLoader<unknown, unknown, string>((keys) => read(this.services.database, keys as Key[]), {
        cacheKeyFn: JSON.stringify,
        batchScheduleFn: (send) => this.budget.pacer.whenIdle(send),
      });
    this.loaders.set(read, loader);
    return this.budget.paced(loader.load(key) as Promise<Value>);
  }

  /** Reads from a cache that requests share, and that fills itself from the database. */
  loadShared<Value>(load: () => Promise<Value>): Promise<Value> {
    return this.budget.paced(this.sharedLoads(load));
  }

  /** After a write, so that the rest of this request and all later ones see it. */
  forgetReads(): void {
    this.services.changes.noteChange();
    this.loaders.clear();
  }
}
