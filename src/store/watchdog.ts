import type { Duplex } from "node:stream";
import pg from "pg";
import { withDeadline } from "../common/deadline.js";

export interface Patience {
  /** How long a query may go without a byte before the server is asked about it. */
  readonly silenceMs: number;
  /** How long the server then has to answer. */
  readonly answerMs: number;
}

/** A connection of `pg`, with what its types leave out. */
export type Connection = pg.Client & {
  readonly readyForQuery?: boolean;
  readonly connection: { readonly stream: Duplex & { readonly bytesRead: number; readonly bytesWritten: number } };
};

interface Watched {
  /** Its `application_name`, by which the server knows it even through a pooler. */
  readonly name: string;
  bytes: number;
  since: number;
}

const PATIENCE: Patience = { silenceMs: 3000, answerMs: 5000 };
/** A large query on a slow link shows no progress until it is all sent, so it gets this many times as long. */
const SENDING_FACTOR = 20;

/**
 * Ends connections that wait for an answer which will never come. A time limit cannot do that, since an import may
 * rightly wait for minutes. So the server is asked, over a new connection, whether it is still working on the query.
 */
export class Watchdog {
  private readonly watched = new Map<Connection, Watched>();
  private readonly timer: NodeJS.Timeout;
  private probe?: pg.Client;

  constructor(
    private readonly config: pg.ClientConfig,
    private readonly patience = PATIENCE,
  ) {
    this.timer = setInterval(() => void this.check(), patience.silenceMs / 4).unref();
  }

  watch(connection: Connection, name: string): void {
    this.watched.set(connection, { name, bytes: -1, since: performance.now() });
    connection.once("end", () => this.watched.delete(connection));
  }

  stop(): void {
    clearInterval(this.timer);
    if (this.probe) sever(this.probe);
  }

  private async check(): Promise<void> {
    const silent = [...this.watched].filter(([connection, state]) => this.isSilent(connection, state));
    if (silent.length === 0 || this.probe) return;
    const probe = new pg.Client(this.config).on("error", () => {});
    this.probe = probe;
    try {
      const names = silent.map(([, { name }]) => name);
      const working = await withDeadline(this.patience.answerMs, workingAmong(probe, names));
      const lost = silent.filter(([each, state]) => !working?.includes(state.name) && this.isSilent(each, state));
      for (const [connection] of lost) sever(connection);
      for (const [, state] of silent) state.since = performance.now();
      if (!working) return;
      const lostNames = lost.map(([, { name }]) => name);
      await withDeadline(this.patience.answerMs, endTransactions(probe, lostNames));
    } finally {
      sever(probe);
      this.probe = undefined;
    }
  }

  private isSilent({ readyForQuery, connection: { stream } }: Connection, state: Watched): boolean {
    const bytes = stream.bytesRead + stream.bytesWritten - stream.writableLength;
    if (readyForQuery || bytes !== state.bytes) Object.assign(state, { bytes, since: performance.now() });
    return performance.now() - state.since >= this.patience.silenceMs * (stream.writableLength ? SENDING_FACTOR : 1);
  }
}

/** Fails whatever waits on a connection, at once. */
export function sever(client: pg.Client): void {
  (client as Connection).connection.stream.destroy(new Error("Connection terminated: the database does not answer."));
}

/** Those of the named connections whose queries the server is running. Undefined if it cannot be reached. */
async function workingAmong(probe: pg.Client, names: string[]): Promise<string[] | undefined> {
  try {
    await probe.connect();
    const { rows } = await probe.query<{ name: string }>(
      `select application_name as name from pg_stat_activity
      where application_name = any($1) and state not like 'idle%' and wait_event_type is distinct from 'Client'`,
      [names],
    );
    return rows.map(({ name }) => name);
  } catch (error) {
    // A server that refuses us, as when it has no connection to spare, is at least alive.
    return error instanceof pg.DatabaseError ? names : undefined;
  }
}

/** The server may not know that these connections are lost, and would hold their locks for hours. */
async function endTransactions(probe: pg.Client, names: string[]): Promise<void> {
  const text = `select pg_terminate_backend(pid) from pg_stat_activity
    where application_name = any($1) and xact_start is not null`;
  if (names.length > 0) await probe.query(text, [names]).catch(() => {});
  await probe.end();
}
