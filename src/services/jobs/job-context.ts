import type { Session } from "../../store/database.js";
import type { JobRecord } from "../../store/jobs.js";
import type { Scope } from "../context/scope.js";

/** What a running job is given. It may be a second attempt, so it must allow for what the first one stored. */
export interface JobContext {
  readonly job: JobRecord;
  /** Its budget has no limit, and ends when the job is cancelled. */
  readonly scope: Scope;
  report(done: number, total: number): void;
  /** A transaction that commits only while this attempt still holds the job. */
  commit<T>(work: (transaction: Session) => Promise<T>): Promise<T>;
}
