import { Interruption } from "../../common/interruption.js";
import { Problem } from "../../common/problem.js";
import type { Session } from "../../store/database.js";
import type { JobQueue } from "../../store/job-queue.js";
import {
  type Claim,
  type Ending,
  finishJob,
  type JobRecord,
  type Message,
  type Progress,
  requeueJob,
  saveProgress,
} from "../../store/jobs.js";
import { describeFailure } from "../context/failure.js";
import { RequestBudget } from "../context/request-budget.js";
import { Scope } from "../context/scope.js";
import type { Services } from "../services.js";
import type { JobContext } from "./job-context.js";
import { runJob } from "./kinds.js";

/** Progress is stored at most this often, apart from each poll. */
const PROGRESS_MS = 500;
const INTERRUPTED = new Interruption("UNAVAILABLE", "The server is stopping.");
const LAPSED = new Interruption("CANCELLED", "The job was cancelled, or another server has it.");

/** One server's run of one job. Everything that it stores is refused once its claim has lapsed. */
export class Attempt implements JobContext {
  readonly scope: Scope;
  /** Never rejects. If the ending cannot be stored, the job expires and is taken again. */
  readonly ended: Promise<void>;
  private progress: Progress;
  private savedAt = 0;
  private saving?: Promise<void>;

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
    if (performance.now() - this.savedAt >= PROGRESS_MS) void this.saveProgress();
  }

  commit<T>(work: (transaction: Session) => Promise<T>): Promise<T> {
    return this.services.database.$transaction(async (session) => {
      await this.holdClaim(session);
      this.scope.budget.signal.throwIfAborted();
      return work(session);
    });
  }

  /** This is also how it learns of a cancellation. A failure is made up by the next call. */
  saveProgress(): Promise<void> {
    // One at a time, so that calls which wait for a lock cannot take up all the connections.
    this.saving ??= this.holdClaim(this.services.database)
      .catch(() => undefined)
      .finally(() => {
        this.saving = undefined;
      });
    return this.saving;
  }

  interrupt(): Promise<void> {
    this.scope.budget.end(INTERRUPTED);
    return this.ended;
  }

  private async holdClaim(session: Session): Promise<void> {
    this.savedAt = performance.now();
    if (!(await saveProgress(session, this.job, this.progress))) this.scope.budget.end(LAPSED);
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
      await database.$transaction(async (session) => {
        if (ending === INTERRUPTED) return handBack(session, queue, job);
        if (error instanceof Problem) return finish(session, queue, job, { status: "FAILED", error: error.toFault() });
        // Another try may escape this, unlike a fault of the input.
        if (await saveProgress(session, job, this.progress)) await queue.fail(session, job, describeFailure(error));
      });
    }
  }
}

/** With a new message, so that it counts as no failure. */
async function handBack(session: Session, queue: JobQueue, job: JobRecord): Promise<void> {
  if (!(await requeueJob(session, job))) return;
  await queue.remove(session, job);
  await queue.send(session, job);
}

export async function finish(session: Session, queue: JobQueue, job: Claim & Message, ending: Ending): Promise<void> {
  if (await finishJob(session, job, ending)) await queue.remove(session, job);
}
