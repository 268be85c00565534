import { randomBytes } from "node:crypto";
import pg from "pg";
import { withDeadline } from "../common/deadline.js";
import { readUrl } from "./url.js";
import { type Connection, type Patience, sever, Watchdog } from "./watchdog.js";

const CONNECT_MS = 10_000;
/** How long a pool that is closing waits for its queries. */
const CLOSE_MS = 1000;

/**
 * What Graunt relies on, whatever the server's defaults. Prisma reads and writes times as if the zone were UTC.
 * PgBouncer refuses these at the start of a connection, but keeps track of them when they are set.
 */
const SESSION_SETTINGS = `set timezone = 'UTC'; set datestyle = 'ISO'; set extra_float_digits = 1;
  set default_transaction_isolation = 'read committed'`;

export interface PoolOptions {
  readonly size: number;
  /** A connection broke; the pool replaces it. */
  readonly onError: (error: Error) => void;
  readonly patience?: Patience;
}

export interface Pool {
  readonly driver: pg.Pool;
  /** Returns within a second, whatever the server does. */
  close(): Promise<void>;
}

/** A pool of connections in which no query waits for good. */
export function openPool(url: string, { size, onError, patience }: PoolOptions): Pool {
  const { startup, ...address } = readUrl(url);
  const config = { ...startup, ...address };
  const watchdog = new Watchdog(config, patience);
  const clients = new Set<pg.Client>();

  class Client extends pg.Client {
    constructor(options?: pg.ClientConfig) {
      super(options);
      clients.add(this);
      // Its queries report an error themselves.
      this.on("error", () => {}).once("end", () => clients.delete(this));
    }
  }

  async function prepare(client: pg.ClientBase): Promise<void> {
    // PostgreSQL keeps 63 bytes of the name, and only ASCII.
    const label = (startup.application_name ?? "graunt").replace(/[^ -~]/g, "?").slice(0, 50);
    const name = `${label} ${randomBytes(6).toString("hex")}`;
    watchdog.watch(client as Connection, name);
    await client.query(`${SESSION_SETTINGS}; set application_name = ${pg.escapeLiteral(name)}`);
  }

  const driver: pg.Pool = new pg.Pool({
    ...config,
    Client,
    max: size,
    connectionTimeoutMillis: CONNECT_MS,
    // oxlint-disable-next-line typescript/no-misused-promises -- The pool awaits this, though its types do not say so.
    onConnect: prepare,
  }).on("error", (error) => driver.ending || onError(error));

  return {
    driver,
    async close(): Promise<void> {
      watchdog.stop();
      await withDeadline(CLOSE_MS, driver.end());
      for (const client of clients) sever(client);
    },
  };
}
