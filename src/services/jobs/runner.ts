import { withDeadline } from "../../common/deadline.js";
import type { Fault } from "../../common/problem.js";
import type { Database } from "../../store/database.js";
import { type Entry, JobQueue } from "../../store/job-queue.js";
import { claimJob, type JobRecord, pruneJobs, requeueJob } from "../../store/jobs.js";
import type { Services } from "../services.js";
import { Attempt, finish } from "./attempt.js";

const POLL_MS = 2000;
const PRUNE_MS = 3_600_000;
/** Two, so that a long back-test does not hold up a refresh. */
const JOBS_AT_ONCE = 2;
/** How long a server that is stopping tries to hand its jobs back. Those that it cannot will expire. */
const HAND_BACK_MS = 3000;
const CRASHED: Fault = { code: "JOB_CRASHED", message: "Each server that took this job stopped answering." };

const runners = new WeakMap<Database, JobRunner>();

/** Returns at once: the queue is set up in the background, and again after any failure. */
export function startJobRunner(services: Services, keptDays: number): JobRunner {
  const runner = new JobRunner(services, keptDays);
  runners.set(services.database, runner);
  runner.wake();
  return runner;
}

export function runnerOf({ database }: Services): JobRunner {
  const runner = runners.get(database);
  if (!runner) throw new Error("This process runs no jobs.");
  return runner;
}

/** Takes jobs from the queue that all servers of one database share. */
export class JobRunner {
  private opening?: Promise<JobQueue>;
  private polling = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private readonly heartbeat = setInterval(() => void this.keepAlive(), POLL_MS).unref();
  private readonly running = new Set<Attempt>();
  private prunedAt = -Infinity;
  private isStopped = false;
  private isFailing = false;

  constructor(
    private readonly services: Services,
    /** How long finished jobs are kept; 0 for ever. */
    private readonly keptDays: number,
  ) {}

  queue(): Promise<JobQueue> {
    // Of servers that install the queue at the same moment, one may lose the race; it then finds the work done.
    this.opening ??= this.open()
      .catch((error: unknown) => (this.isStopped ? Promise.reject(error) : this.open()))
      .catch((error: unknown) => {
        this.opening = undefined;
        throw error;
      });
    return this.opening;
  }

  /** Looks for work and for cancellations without waiting for the next poll. */
  wake(): void {
    for (const attempt of this.running) void attempt.saveProgress();
    this.polling = this.polling.then(() => this.poll());
  }

  /** Hands unfinished jobs back to the queue. */
  async stop(): Promise<void> {
    this.isStopped = true;
    const interrupt = (): Promise<unknown> => Promise.all([...this.running].map((attempt) => attempt.interrupt()));
    // A poll in hand may yet take a job.
    await withDeadline(HAND_BACK_MS, Promise.all([interrupt(), this.polling.then(interrupt)]));
    clearTimeout(this.timer);
    clearInterval(this.heartbeat);
    const closing = this.opening?.then((queue) => queue.close()).catch(() => undefined);
    if (closing) await withDeadline(HAND_BACK_MS, closing);
  }

  private open(): Promise<JobQueue> {
    const { databaseUrl, queueSchema, log } = this.services;
    return JobQueue.open(databaseUrl, queueSchema, ({ message }) =>
      log.warn({ reason: message }, "the job queue lost its connection"),
    );
  }

  /** A beat that is lost is made up by the next. */
  private async keepAlive(): Promise<void> {
    const claims = [...this.running].map(({ job }) => job);
    if (claims.length > 0) await this.opening?.then((queue) => queue.keepAlive(claims)).catch(() => undefined);
  }

  private async poll(): Promise<void> {
    clearTimeout(this.timer);
    if (this.isStopped) return;
    try {
      const queue = await this.queue();
      let backlog = await queue.backlog();
      if (backlog.some(({ state }) => state === "expired")) {
        await queue.expire();
        backlog = await queue.backlog();
      }
      for (const entry of backlog) await this.reconcile(queue, entry);
      if (backlog.length > 0) await this.takeWork(queue);
      await this.prune();
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing && !this.isStopped) {
        this.services.log.warn({ err: error }, "cannot reach the job queue; will keep trying");
      }
      this.isFailing = true;
    }
    this.timer = setTimeout(() => this.wake(), POLL_MS).unref();
  }

  /** Has a job show what pg-boss has decided, and gives one that has lost its message another. */
  private async reconcile(queue: JobQueue, entry: Entry): Promise<void> {
    const { database } = this.services;
    const { state, status, fault } = entry;
    if (state === "expired") return;
    if (state === "failed" && status === "RUNNING") {
      const error = fault ?? CRASHED;
      return database.$transaction((session) => finish(session, queue, entry, { status: "FAILED", error }));
    }
    if (status === "RUNNING") await requeueJob(database, entry);
    if (state === "lost") await queue.send(database, entry);
  }

  private async takeWork(queue: JobQueue): Promise<void> {
    const hasRoom = (): boolean => !this.isStopped && this.running.size < JOBS_AT_ONCE;
    while (hasRoom()) {
      const job = await this.take(queue);
      if (!job) return;
      const attempt = new Attempt(this.services, queue, job);
      this.running.add(attempt);
      void attempt.ended.then(() => {
        this.running.delete(attempt);
        this.wake();
      });
    }
  }

  private take(queue: JobQueue): Promise<JobRecord | null> {
    return this.services.database.$transaction(async (session) => {
      for (let message = await queue.fetch(session); message; message = await queue.fetch(session)) {
        const job = await claimJob(session, message);
        if (job) return job;
        await queue.remove(session, message);
      }
      return null;
    });
  }

  private async prune(): Promise<void> {
    if (this.keptDays === 0 || performance.now() - this.prunedAt < PRUNE_MS) return;
    await pruneJobs(this.services.database, this.keptDays);
    this.prunedAt = performance.now();
  }
}
