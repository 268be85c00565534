import { afterAll, beforeAll } from "vitest";
import { readSettings } from "../../src/server/settings.js";
import { startServer } from "../../src/server/start.js";
import { ADMIN_KEY, clientOf } from "./client.js";
import { scratchDatabase } from "./database.js";

/** A server on a database of its own, for the tests of the enclosing file or suite. `prepare` gets its URL first. */
export function useServer(environment = {}, prepare?) {
  let database;
  let server;
  const start = async (changes = {}) => {
    const defaults = { PORT: "0", GRAUNT_ADMIN_KEY: ADMIN_KEY, GRAUNT_WORKERS: "1", GRAUNT_LOG_LEVEL: "error" };
    server = await startServer(readSettings({ ...defaults, DATABASE_URL: database.url, ...environment, ...changes }));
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
