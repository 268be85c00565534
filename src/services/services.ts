import { availableParallelism } from "node:os";
import type { Logger } from "pino";
import { withDeadline } from "../common/deadline.js";
import { ChangeFeed } from "../store/change-feed.js";
import { connect, type Database, ping } from "../store/database.js";
import { withConnection } from "../store/direct-connection.js";
import { migrate } from "../store/migrate.js";
import { openPool } from "../store/pool.js";
import type { PopulationRecord } from "../store/populations.js";
import { checkRequirements } from "../store/requirements.js";
import { Computer } from "./computing/computer.js";
import { ResultCache } from "./computing/result-cache.js";
import { Workers } from "./computing/workers.js";
import { type DatabaseSettings, reachDatabase } from "./data/database-server.js";
import { Datasets } from "./data/datasets.js";
import { VersionedCache } from "./data/versioned-cache.js";

export interface ServiceSettings extends DatabaseSettings {
  readonly workers?: number;
  readonly memoryCacheMb: number;
  readonly databaseCacheMb: number;
}

/** What the use cases share for the life of a process. */
export interface Services {
  readonly database: Database;
  /** For connections outside the pool. It may hold a password. */
  readonly databaseUrl: string;
  /** Where the job queue keeps its tables. */
  readonly queueSchema: string;
  readonly datasets: Datasets;
  /** By revision and code. */
  readonly populations: VersionedCache<PopulationRecord>;
  readonly cache: ResultCache;
  readonly changes: ChangeFeed;
  readonly workers: Workers;
  readonly computer: Computer;
  readonly log: Logger;
  readonly counts: { readonly queries: number };
  close(): Promise<void>;
}

const MB = 1_000_000;
const MOST_DEFAULT_WORKERS = 4;
const CONNECTIONS = 10;
const MOST_KNOWN_POPULATIONS = 5000;
/** How long the database may take over a check of readiness, or over the last writes to the cache. */
const PROMPT_MS = 2000;

/** Starts the embedded database if there is no other, migrates, and connects. */
export async function openServices(settings: ServiceSettings, log: Logger): Promise<Services> {
  const server = await reachDatabase(settings, async (url) => {
    const layout = await withConnection(url, checkRequirements);
    await migrate(url);
    return layout;
  });
  const { schema, queueSchema, warning } = server.prepared;
  if (warning) log.warn(warning);
  const counts = { queries: 0 };
  const pool = openPool(server.url, {
    size: CONNECTIONS,
    onError: (error) => log.warn({ reason: error.message }, "lost a database connection"),
  });
  const database = connect(pool.driver, schema, () => counts.queries++);
  const bytes = cacheBytes(settings);
  const cache = new ResultCache(
    database,
    { memoryBytes: bytes.results, databaseBytes: settings.databaseCacheMb * MB },
    log,
  );
  const workers = new Workers(settings.workers ?? Math.min(availableParallelism(), MOST_DEFAULT_WORKERS));
  const changes = new ChangeFeed(server.url);
  return {
    database,
    databaseUrl: server.url,
    queueSchema,
    datasets: new Datasets(database, bytes.datasets),
    populations: new VersionedCache(changes, MOST_KNOWN_POPULATIONS, () => 1),
    cache,
    changes,
    workers,
    computer: new Computer(workers, cache),
    log,
    counts,
    async close(): Promise<void> {
      await workers.close();
      await changes.close();
      await withDeadline(PROMPT_MS, cache.flush());
      await pool.close();
      await withDeadline(PROMPT_MS, database.$disconnect());
      await server.release();
    },
  };
}

/** How the memory for caches is shared out. */
export function cacheBytes({ memoryCacheMb }: ServiceSettings): Record<"datasets" | "results" | "responses", number> {
  const quarter = (memoryCacheMb * MB) / 4;
  return { datasets: 2 * quarter, results: quarter, responses: quarter };
}

export async function isReady({ database }: Services): Promise<boolean> {
  const answered = ping(database).then(
    () => true,
    () => false,
  );
  return (await withDeadline(PROMPT_MS, answered)) ?? false;
}
