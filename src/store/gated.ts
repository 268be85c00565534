import type { Database } from "./database.js";

/** Decides when, and whether, a query is sent. */
export type Gate = <T>(send: () => Promise<T>) => Promise<T>;

/** The same database, with every query passing through a gate. */
export function gated(database: Database, gate: Gate): Database {
  const extended = database.$extends({ query: { $allOperations: ({ args, query }) => gate(() => query(args)) } });
  return extended as unknown as Database;
}
