import { randomUUID } from "node:crypto";
import type { Sql } from "postgres";
import { connectDirectly } from "./direct-connection.js";

/** The trigger `announce_change` on every table notifies this channel. */
const CHANGES = "graunt_changes";
/** How long after a returned heartbeat the count is still trusted. */
const LEASE_MS = 900;
const RENEWAL_MS = 300;
const HEARTBEAT_TIMEOUT_MS = 2000;

/**
 * Counts the changes that any process makes to the database, so that cached answers can be dropped. It sends itself
 * heartbeats by NOTIFY. Notifications arrive in commit order, so a returned heartbeat proves that every earlier change
 * has been received.
 */
export class ChangeFeed {
  private changes = 0;
  private readonly heartbeatChannel = `graunt_echo_${randomUUID().replaceAll("-", "")}`;
  private connection: { readonly sql: Sql; readonly listening: Promise<void> } | null = null;
  private currentAsOf = -Infinity;
  private sentAt = -Infinity;
  private isWaiting = false;
  private isClosed = false;

  constructor(private readonly url: string) {}

  /** Equal versions mean equal data. Null when changes may have gone unheard. It connects only once it is read. */
  get version(): number | null {
    const now = performance.now();
    if (now - this.sentAt > (this.isWaiting ? HEARTBEAT_TIMEOUT_MS : RENEWAL_MS) && !this.isClosed)
      this.sendHeartbeat(now);
    return now - this.currentAsOf < LEASE_MS ? this.changes : null;
  }

  /** For this process's own writes, which must be seen before their notification comes. */
  noteChange(): void {
    this.changes++;
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.disconnect();
  }

  private sendHeartbeat(now: number): void {
    if (this.isWaiting) void this.disconnect();
    this.sentAt = now;
    this.isWaiting = true;
    this.connection ??= this.connect();
    const { sql, listening } = this.connection;
    // A failure shows as a heartbeat that never returns.
    listening.then(() => sql.notify(this.heartbeatChannel, `${now}`)).catch(() => {});
  }

  private connect(): NonNullable<ChangeFeed["connection"]> {
    const sql = connectDirectly(this.url);
    return { sql, listening: this.listen(sql) };
  }

  private async listen(sql: Sql): Promise<void> {
    const noteChange = (): void => this.noteChange();
    // A reconnection counts as a change, since notifications may have been missed.
    await sql.listen(CHANGES, noteChange, noteChange);
    await sql.listen(this.heartbeatChannel, (sentAt) => {
      this.currentAsOf = Number(sentAt);
      this.isWaiting = false;
    });
  }

  private async disconnect(): Promise<void> {
    const { connection } = this;
    this.connection = null;
    await connection?.sql.end({ timeout: 0 }).catch(() => {});
  }
}
