import { Interruption } from "../../common/interruption.js";
import { type Fault, Problem } from "../../common/problem.js";
import type { Session } from "../../store/database.js";
import type { JobQueue } from "../../store/job-queue.js";
import { type Ending, finishJob, type JobRecord, type Progress, renewClaim, requeueJob } from "../../store/jobs.js";
import { describeFailure } from "../context/failure.js";
import { RequestBudget } from "../context/request-budget.js";
import { Scope } from "../context/scope.js";
import type { Services } from "../services.js";
import type { JobContext } from "./job-context.js";
import { runJob } from "./kinds.js";

const MOST_FAILURES = 3;
/** Progress is stored at most this often, apart from the heartbeat. */
const PROGRESS_MS = 500;
const INTERRUPTED = new Interruption("UNAVAILABLE", "The server is stopping.");
const LAPSED = new Interruption("CANCELLED", "The job was cancelled, or another server has it.");

/** One server's run of one job. Everything that it stores is refused once its claim has lapsed. */
export class Attempt implements JobContext {
  readonly scope: Scope;
  /** Never rejects. If the ending cannot be stored, the claim lapses and the job is taken again. */
  readonly ended: Promise<void>;
  private progress: Progress;
  private lastBeat = 0;
  private beating?: Promise<void>;

  constructor(
    private readonly services: Services,
    private readonly queue: JobQueue,
    readonly job: JobRecord,
  ) {
    this.scope = new Scope(services, { name: job.author, role: "ANALYST" }, new RequestBudget());
    this.progress = { done: job.done, total: job.total };
    this.ended = this.run().catch((error: unknown) => {
      services.log.warn({ err: error, job: job.id }, "could not store the end of a job");
    });
  }

  report(done: number, total: number): void {
    this.progress = { done, total };
    if (performance.now() - this.lastBeat >= PROGRESS_MS) void this.beat();
  }

  commit<T>(work: (transaction: Session) => Promise<T>): Promise<T> {
    return this.services.database.$transaction(async (session) => {
      await this.renew(session);
      this.scope.budget.signal.throwIfAborted();
      return work(session);
    });
  }

  /** Sends a heartbeat, which renews the claim and learns of a cancellation. A lost one is made up by the next. */
  beat(): Promise<void> {
    // One at a time, so that beats which wait for a lock cannot take up all the connections.
    this.beating ??= this.renew(this.services.database)
      .catch(() => undefined)
      .finally(() => {
        this.beating = undefined;
      });
    return this.beating;
  }

  interrupt(): Promise<void> {
    this.scope.budget.end(INTERRUPTED);
    return this.ended;
  }

  private async renew(session: Session): Promise<void> {
    this.lastBeat = performance.now();
    if (!(await renewClaim(session, this.job, this.progress))) this.scope.budget.end(LAPSED);
  }

  private async run(): Promise<void> {
    const { database, log } = this.services;
    const { job, queue } = this;
    try {
      const result = await runJob(this);
      await this.commit((session) => finish(session, queue, job, { status: "SUCCEEDED", result }));
    } catch (error) {
      const { ending } = this.scope.budget;
      this.scope.budget.end(LAPSED);
      if (ending === LAPSED) return;
      if (!ending && !(error instanceof Problem)) log.error({ err: error, job: job.id }, "a job failed");
      await database.$transaction((session) => {
        if (ending === INTERRUPTED) return requeue(session, queue, job, job.failures);
        if (!(error instanceof Problem)) return retryOrFail(session, queue, job, describeFailure(error));
        return finish(session, queue, job, { status: "FAILED", error: error.toFault() });
      });
    }
  }
}

/** For a failure that another attempt may escape, unlike a fault of the input. */
export function retryOrFail(session: Session, queue: JobQueue, job: JobRecord, error: Fault): Promise<void> {
  const failures = job.failures + 1;
  return failures < MOST_FAILURES
    ? requeue(session, queue, job, failures)
    : finish(session, queue, job, { status: "FAILED", error });
}

async function requeue(session: Session, queue: JobQueue, job: JobRecord, failures: number): Promise<void> {
  if (await requeueJob(session, job, failures)) await queue.retry(session, job);
}

async function finish(session: Session, queue: JobQueue, job: JobRecord, ending: Ending): Promise<void> {
  if (await finishJob(session, job, ending)) await queue.remove(session, job);
}
