import type PgBoss from "pg-boss";
import type { Session } from "./database.js";

const QUEUE = "graunt";
/** The table `jobs` decides when to give up and who is alive, so pg-boss's own limits are kept out of the way. */
const QUEUE_OPTIONS = { name: QUEUE, retryLimit: 1_000_000, expireInSeconds: 23 * 3600, retentionMinutes: 525_600 };

export interface Message {
  readonly id: number;
  readonly messageId: string;
}

export interface Backlog {
  readonly hasQueued: boolean;
  readonly hasAbandoned: boolean;
}

/** pg-boss, with each change made in the caller's transaction so that a job and its message never disagree. */
export class JobQueue {
  private constructor(private readonly boss: PgBoss) {}

  /** Installs pg-boss's schema where it is missing. */
  static async open(connectionString: string, onError: (error: Error) => void): Promise<JobQueue> {
    const { default: Boss } = await import("pg-boss");
    const options = { connectionString, max: 1, connectionTimeoutMillis: 10_000, schedule: false };
    const boss = new Boss(options).on("error", onError);
    const queue = new JobQueue(boss);
    try {
      await boss.start();
      await boss.createQueue(QUEUE, QUEUE_OPTIONS);
      return queue;
    } catch (error) {
      await queue.close();
      throw error;
    }
  }

  /** All that an idle server asks: one read of an index, on a connection of its own. */
  async backlog(leaseSeconds: number): Promise<Backlog> {
    const { rows } = await this.boss.getDb().executeSql(
      `select exists (select from jobs where status = 'QUEUED') as "hasQueued",
        exists (select from jobs where status = 'RUNNING' and heartbeat_at < now() - make_interval(secs => $1)) as "hasAbandoned"`,
      [leaseSeconds],
    );
    return rows[0] as Backlog;
  }

  /** Does nothing where the message exists. */
  async send(session: Session, { id, messageId }: Message): Promise<void> {
    await this.boss.send(QUEUE, { id }, { id: messageId, ...inside(session) });
  }

  /** The oldest waiting message, which no other server will get. */
  async fetch(session: Session): Promise<Message | null> {
    const [message] = await this.boss.fetch<{ id: number }>(QUEUE, inside(session));
    return message ? { id: message.data.id, messageId: message.id } : null;
  }

  /** Makes a message wait again. */
  async retry(session: Session, { messageId }: Message): Promise<void> {
    await this.boss.fail(QUEUE, messageId, {}, inside(session));
  }

  async remove(session: Session, { messageId }: Message): Promise<void> {
    await this.boss.deleteJob(QUEUE, messageId, inside(session));
  }

  async close(): Promise<void> {
    await this.boss.stop({ graceful: false });
    // `stop` leaves the pool open after a start that failed.
    await (this.boss.getDb() as PgBoss.Db & { close(): Promise<void> }).close();
  }
}

function inside(session: Session): { db: PgBoss.Db } {
  const executeSql = async (text: string, values: unknown[]): Promise<{ rows: unknown[] }> => ({
    rows: await session.$queryRawUnsafe<unknown[]>(text, ...values.map((value) => value ?? null)),
  });
  return { db: { executeSql } };
}
