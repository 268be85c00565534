import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { Problem } from "../../demography/problem.js";
import { LOCKS } from "../locks.js";
import { Cluster } from "./cluster.js";

export interface EmbeddedDatabase {
  readonly url: string;
  /** Stops PostgreSQL, unless another process is still using it. */
  release(): Promise<void>;
}

/** After a crash, PostgreSQL will not start until its dead processes are gone. */
const PATIENCE_MS = 30_000;

/** Joins the PostgreSQL that runs in a data directory, making and starting it first if need be. */
export async function launchEmbedded(dataDirectory: string): Promise<EmbeddedDatabase> {
  const cluster = await Cluster.open(resolve(dataDirectory));
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const database = await join(cluster);
    if (database) return database;
    if (Date.now() > deadline) {
      throw new Problem("NO_DATABASE", `The PostgreSQL in ${dataDirectory} does not start:\n${cluster.lastLogLines()}`);
    }
    await cluster.start(await freePort()).catch(() => sleep(250));
  }
}

/** Every user holds a shared lock, which dies with its process; whoever can then take it alone is the last. */
async function join(cluster: Cluster): Promise<EmbeddedDatabase | null> {
  const url = cluster.url();
  if (!url) return null;
  const sql = postgres(url, { max: 1, max_lifetime: null, connect_timeout: 5 });
  try {
    await sql`select pg_advisory_lock_shared(${LOCKS.embeddedUsers})`;
  } catch {
    await sql.end({ timeout: 0 });
    return null;
  }
  return {
    url,
    async release(): Promise<void> {
      const [alone] = await sql<{ yes: boolean }[]>`
        select pg_advisory_unlock_all(), pg_try_advisory_lock(${LOCKS.embeddedUsers}) as yes`.catch(() => []);
      if (alone?.yes) await cluster.stop();
      await sql.end({ timeout: 0 });
    },
  };
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
