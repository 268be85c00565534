import type PgBoss from "pg-boss";
import type { Fault } from "../common/problem.js";
import type { Session } from "./database.js";
import type { Claim, JobStatus, Message } from "./jobs.js";
import { openPool, type Pool } from "./pool.js";

const QUEUE = "graunt_jobs";
/** A job gets three tries, with a growing pause between them. One whose server is silent for 15 seconds has failed. */
const POLICY = { retryLimit: 2, retryDelay: 1, retryBackoff: true, expireInSeconds: 15 };
/** Two, so that keeping jobs alive never waits for a poll. */
const CONNECTIONS = 2;

/** An unfinished job, and how pg-boss sees it. */
export interface Entry extends Message, Claim {
  readonly status: JobStatus;
  /** `lost`: it has no message, as after a restore. `expired`: its server has fallen silent. */
  readonly state: "lost" | "waiting" | "expired" | "failed";
  /** Why its last try failed, if its server could say. */
  readonly fault: Fault | null;
}

/**
 * pg-boss, which hands out jobs, retries them and gives up on them. Each change is made in the caller's transaction, so
 * that a job and its message agree.
 */
export class JobQueue {
  private constructor(
    private readonly boss: PgBoss,
    private readonly pool: Pool,
    private readonly messages: string,
  ) {}

  /** Installs pg-boss's tables where they are missing. The pool's connections are its own, apart from the requests'. */
  static async open(url: string, schema: string, onError: (error: Error) => void): Promise<JobQueue> {
    const { default: Boss } = await import("pg-boss");
    const pool = openPool(url, { size: CONNECTIONS, onError });
    const boss = new Boss({ db: ownConnections(pool, schema), schema, schedule: false }).on("error", onError);
    const queue = new JobQueue(boss, pool, `${schema}.job`);
    try {
      await boss.start();
      await boss.createQueue(QUEUE);
      return queue;
    } catch (error) {
      await queue.close();
      throw error;
    }
  }

  /** The unfinished jobs that no live server is running, oldest first. This is all that an idle server asks. */
  async backlog(): Promise<Entry[]> {
    const { rows } = await this.pool.driver.query<Entry>(
      `select j.id, j.message_id as "messageId", j.attempts, j.status, m.output -> 'fault' as fault,
        case when m.id is null then 'lost' when m.state < 'active' then 'waiting'
          when m.state = 'active' then 'expired' else 'failed' end as state
      from jobs j left join ${this.messages} m on m.name = $1 and m.id = j.message_id
      where j.status in ('QUEUED', 'RUNNING') and (m.state = 'active' and m.started_on + m.expire_in >= now()) is not true
      order by j.id`,
      [QUEUE],
    );
    return rows;
  }

  /** Does nothing where the message exists. */
  async send(session: Session, { id, messageId }: Message): Promise<void> {
    // By priority, so that a job which is sent again keeps its place.
    await this.boss.send(QUEUE, { id }, { ...POLICY, id: messageId, priority: -id, ...inside(session) });
  }

  /** The oldest waiting message, which no other server will get. */
  async fetch(session: Session): Promise<Message | null> {
    const [message] = await this.boss.fetch<{ id: number }>(QUEUE, inside(session));
    return message ? { id: message.data.id, messageId: message.id } : null;
  }

  /**
   * Restarts the clock by which these jobs expire, if the claims still hold. pg-boss 10 has no heartbeat, so without
   * this the time allowed for a job would also be the time that it takes to notice a crash.
   */
  async keepAlive(claims: readonly Claim[]): Promise<void> {
    await this.pool.driver.query(
      `update ${this.messages} m set started_on = now()
      from jobs j join unnest($2::int[], $3::int[]) as claim (id, attempts) using (id, attempts)
      where m.name = $1 and m.id = j.message_id and m.state = 'active'`,
      [QUEUE, claims.map(({ id }) => id), claims.map(({ attempts }) => attempts)],
    );
  }

  /** Fails the expired messages now, and not at pg-boss's next round of upkeep. */
  async expire(): Promise<void> {
    await this.boss.expire();
  }

  /** pg-boss has it tried again, unless this was its last try. */
  async fail(session: Session, { messageId }: Message, fault: Fault): Promise<void> {
    await this.boss.fail(QUEUE, messageId, { fault }, inside(session));
  }

  async remove(session: Session, { messageId }: Message): Promise<void> {
    await this.boss.deleteJob(QUEUE, messageId, inside(session));
  }

  async close(): Promise<void> {
    await this.boss.stop({ graceful: false });
    await this.pool.close();
  }
}

function ownConnections({ driver }: Pool, schema: string): PgBoss.Db {
  // Even where the schema exists, this statement needs the right to create one.
  const createSchema = `CREATE SCHEMA IF NOT EXISTS ${schema}`;
  const onlyIfMissing = `DO 'BEGIN IF to_regnamespace(''${schema}'') IS NULL THEN ${createSchema}; END IF; END'`;
  return { executeSql: (text, values) => driver.query(text.replace(createSchema, onlyIfMissing), values) };
}

function inside(session: Session): { db: PgBoss.Db } {
  const executeSql = async (text: string, values: unknown[]): Promise<{ rows: unknown[] }> => ({
    rows: await session.$queryRawUnsafe<unknown[]>(text, ...values.map((value) => value ?? null)),
  });
  return { db: { executeSql } };
}
