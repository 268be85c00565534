import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import postgres, { type Sql } from "postgres";
import { withDeadline } from "../../common/deadline.js";
import { Problem } from "../../common/problem.js";
import { LOCKS } from "../locks.js";
import { Cluster } from "./cluster.js";

export interface EmbeddedDatabase {
  readonly url: string;
  /** Stops PostgreSQL, unless another process is still using it. */
  release(): Promise<void>;
}

/** After a crash, PostgreSQL will not start until its dead processes are gone. */
const PATIENCE_MS = 30_000;
const CHECK_MS = 1000;
/** A PostgreSQL that takes longer to answer is left running, for the next start to join. */
const RELEASE_MS = 3000;

/** Joins the PostgreSQL that runs in a data directory, making and starting it if need be, and again if it crashes. */
export async function launchEmbedded(dataDirectory: string): Promise<EmbeddedDatabase> {
  const cluster = await Cluster.open(resolve(dataDirectory));
  let member = await joinOrStart(cluster, dataDirectory);
  const released = new AbortController();
  const watching = (async () => {
    while (await sleep(CHECK_MS, true, { signal: released.signal, ref: false }).catch(() => false)) {
      if (member.isConnected()) continue;
      await member.sql.end({ timeout: 0 });
      member = await joinOrStart(cluster, dataDirectory).catch(() => member);
    }
  })();

  return {
    url: member.url,
    async release(): Promise<void> {
      released.abort();
      await watching;
      const asking = member.sql<{ isLast: boolean }[]>`
        select pg_advisory_unlock_all(), pg_try_advisory_lock(${LOCKS.embeddedUsers}) as "isLast"`.catch(() => []);
      if ((await withDeadline(RELEASE_MS, asking))?.[0]?.isLast) await cluster.stop();
      await member.sql.end({ timeout: 0 });
    },
  };
}

interface Member {
  readonly url: string;
  readonly sql: Sql;
  isConnected(): boolean;
}

async function joinOrStart(cluster: Cluster, dataDirectory: string): Promise<Member> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const member = await join(cluster);
    if (member) return member;
    cluster.checkVersion();
    if (Date.now() > deadline) {
      throw new Problem("NO_DATABASE", `The PostgreSQL in ${dataDirectory} does not start:\n${cluster.lastLogLines()}`);
    }
    // Servers that were using it before a crash look for it on the same port.
    const port = await freePort(cluster.lastPort()).catch(() => freePort());
    await cluster.start(port).catch(() => sleep(250));
  }
}

/** Every user holds a shared lock, which dies with its process; whoever can then take it alone is the last. */
async function join(cluster: Cluster): Promise<Member | null> {
  const url = cluster.url();
  if (!url) return null;
  let isConnected = true;
  const onclose = (): void => {
    isConnected = false;
  };
  const sql = postgres(url, { max: 1, max_lifetime: null, ssl: false, connect_timeout: 5, onnotice() {}, onclose });
  try {
    await sql`select pg_advisory_lock_shared(${LOCKS.embeddedUsers})`;
    return { url, sql, isConnected: () => isConnected };
  } catch {
    await sql.end({ timeout: 0 });
    return null;
  }
}

export async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
