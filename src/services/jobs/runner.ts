import type { Fault } from "../../common/problem.js";
import type { Database } from "../../store/database.js";
import { JobQueue } from "../../store/job-queue.js";
import { claimJob, type JobRecord, listJobs, lockAbandoned } from "../../store/jobs.js";
import type { Services } from "../services.js";
import { Attempt, retryOrFail } from "./attempt.js";

const POLL_MS = 2000;
/** A running job whose server has been silent for this long is handed to another. */
const LEASE_SECONDS = 15;
/** Two, so that a long back-test does not hold up a refresh. */
const JOBS_AT_ONCE = 2;

const runners = new WeakMap<Database, JobRunner>();

/** Returns at once: the queue is set up in the background, and again after any failure. */
export function startJobRunner(services: Services): JobRunner {
  const runner = new JobRunner(services);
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
  private readonly running = new Set<Attempt>();
  private isStopped = false;
  private isFailing = false;

  constructor(private readonly services: Services) {}

  queue(): Promise<JobQueue> {
    // Of servers that install the queue at the same moment, one may lose the race; it then finds the work done.
    this.opening ??= this.open()
      .catch(() => this.open())
      .catch((error: unknown) => {
        this.opening = undefined;
        throw error;
      });
    return this.opening;
  }

  /** Looks for work and for cancellations without waiting for the next poll. */
  wake(): void {
    for (const attempt of this.running) void attempt.beat();
    this.polling = this.polling.then(() => this.poll());
  }

  /** Hands unfinished jobs back to the queue. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.polling;
    clearTimeout(this.timer);
    await Promise.all([...this.running].map((attempt) => attempt.interrupt()));
    await (await this.opening?.catch(() => undefined))?.close();
  }

  private open(): Promise<JobQueue> {
    const { databaseUrl, log } = this.services;
    return JobQueue.open(databaseUrl, ({ message }) =>
      log.warn({ reason: message }, "the job queue lost its connection"),
    );
  }

  private async poll(): Promise<void> {
    clearTimeout(this.timer);
    if (this.isStopped) return;
    try {
      const queue = await this.queue();
      const { hasQueued, hasAbandoned } = await queue.backlog(LEASE_SECONDS);
      if (hasAbandoned) await this.rescue(queue);
      if (hasQueued || hasAbandoned) await this.takeWork(queue);
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) this.services.log.warn({ err: error }, "cannot reach the job queue; will keep trying");
      this.isFailing = true;
    }
    this.timer = setTimeout(() => this.wake(), POLL_MS).unref();
  }

  private rescue(queue: JobQueue): Promise<void> {
    const error: Fault = { code: "JOB_CRASHED", message: "Each server that took this job stopped answering." };
    return this.services.database.$transaction(async (session) => {
      for (const job of await lockAbandoned(session, LEASE_SECONDS)) await retryOrFail(session, queue, job, error);
    });
  }

  private async takeWork(queue: JobQueue): Promise<void> {
    const hasRoom = (): boolean => !this.isStopped && this.running.size < JOBS_AT_ONCE;
    for (let taken = 0; hasRoom(); taken++) {
      const job = (await this.take(queue)) ?? (taken === 0 ? await this.resendAndTake(queue) : null);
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

  /** Sends the queued jobs' messages again, and takes one: a restored backup holds the jobs but not their messages. */
  private async resendAndTake(queue: JobQueue): Promise<JobRecord | null> {
    const { database } = this.services;
    for (const job of (await listJobs(database, "QUEUED")).reverse()) await queue.send(database, job);
    return this.take(queue);
  }
}
