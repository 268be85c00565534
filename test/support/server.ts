import { afterAll, beforeAll, onTestFinished } from "vitest";
import { readSettings } from "../../src/server/settings.js";
import { startServer } from "../../src/server/start.js";
import { ADMIN_KEY, clientOf } from "./client.js";
import { scratchDatabase } from "./database.js";

const DEFAULTS = {
  PORT: "0",
  GRAUNT_ADMIN_KEY: ADMIN_KEY,
  GRAUNT_WORKERS: "1",
  GRAUNT_LOG_LEVEL: "error",
  // Old jobs are pruned some time after a start, which would add one to a test's count of queries.
  GRAUNT_JOB_DAYS: "0",
};

/** A quiet server on the given database, with a client of it. It is stopped when the test ends. */
export async function serverOn(databaseUrl, environment = {}, overrides = {}) {
  const settings = readSettings({ ...DEFAULTS, GRAUNT_LOG_LEVEL: "silent", DATABASE_URL: databaseUrl, ...environment });
  const server = await startServer({ ...settings, ...overrides });
  let stopping;
  const stop = () => (stopping ??= server.stop());
  onTestFinished(stop);
  return { ...server, ...clientOf(() => server.url), stop };
}

/** A server on a database of its own, for the tests of the enclosing file or suite. `prepare` gets its URL first. */
export function useServer(environment = {}, prepare?) {
  let database;
  let server;
  const start = async (changes = {}) => {
    server = await startServer(readSettings({ ...DEFAULTS, DATABASE_URL: database.url, ...environment, ...changes }));
  };
  beforeAll(async () => {
    database = await scratchDatabase();
    await prepare?.(database.url);
    await start();
  });
  afterAll(async () => {
    await server?.stop();
    await database?.drop();
  });
  return {
    ...clientOf(() => server.url),
    get server() {
      return server;
    },
    get database() {
      return database;
    },
    async restart(changes = {}) {
      await server.stop();
      await start(changes);
    },
  };
}
