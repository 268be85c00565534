import { availableParallelism } from "node:os";
import type { Logger } from "pino";
import { Problem } from "../demography/problem.js";
import { connect, type Database, ping } from "../store/database.js";
import { type EmbeddedDatabase, launchEmbedded } from "../store/embedded/launcher.js";
import { migrate } from "../store/migrate.js";
import { Computer } from "./computer.js";
import { Datasets } from "./datasets.js";
import { ResultCache } from "./result-cache.js";

export interface ServiceSettings {
  /** Omitted: the embedded PostgreSQL in `dataDirectory`. */
  readonly databaseUrl?: string;
  readonly dataDirectory: string;
  readonly workers?: number;
  readonly memoryCacheMb: number;
  readonly databaseCacheMb: number;
}

/** What the use cases share for the life of a process. */
export interface Services {
  readonly database: Database;
  /** For connections outside the pool. It may hold a password. */
  readonly databaseUrl: string;
  readonly isEmbedded: boolean;
  readonly datasets: Datasets;
  readonly cache: ResultCache;
  readonly computer: Computer;
  readonly log: Logger;
  readonly counts: { readonly queries: number };
  close(): Promise<void>;
}

const MB = 1_000_000;
const MOST_DEFAULT_WORKERS = 4;

/** Starts the embedded database if there is no other, migrates, and connects. */
export async function openServices(settings: ServiceSettings, log: Logger): Promise<Services> {
  const server: EmbeddedDatabase = settings.databaseUrl
    ? { url: settings.databaseUrl, release: () => Promise.resolve() }
    : await launchEmbedded(settings.dataDirectory);
  try {
    for (const migration of await migrate(server.url)) log.debug({ migration }, "applied a migration");
  } catch (error) {
    await server.release();
    throw error instanceof Problem ? error : unusable(server.url, error);
  }

  const counts = { queries: 0 };
  const database = connect(server.url, {
    onError: (error) => log.warn({ reason: error.message }, "lost a database connection"),
    onQuery: () => counts.queries++,
  });
  const half = (settings.memoryCacheMb * MB) / 2;
  const cache = new ResultCache(database, { memoryBytes: half, databaseBytes: settings.databaseCacheMb * MB }, log);
  const computer = new Computer(cache, settings.workers ?? Math.min(availableParallelism(), MOST_DEFAULT_WORKERS));
  return {
    database,
    databaseUrl: server.url,
    isEmbedded: !settings.databaseUrl,
    datasets: new Datasets(database, half),
    cache,
    computer,
    log,
    counts,
    async close(): Promise<void> {
      await computer.close();
      await cache.flush();
      await database.$disconnect();
      await server.release();
    },
  };
}

export function isReady({ database }: Services): Promise<boolean> {
  return ping(database).then(
    () => true,
    () => false,
  );
}

/** Names the server but not its password. */
function unusable(url: string, error: unknown): Problem {
  const { message, code } = error as NodeJS.ErrnoException;
  const place = URL.canParse(url) ? ` at ${new URL(url).host}` : "";
  return new Problem("NO_DATABASE", `The database${place} cannot be used: ${message || code}. Check DATABASE_URL.`);
}
