import { quote } from "../../common/names.js";
import { parseId } from "../../common/numbers.js";
import { Problem } from "../../common/problem.js";
import * as store from "../../store/jobs.js";
import { versionsMadeBy } from "../../store/scenario-lists.js";
import { type Outcome, under, write } from "../context/outcome.js";
import { byNumber, type Page, type PageArguments, pageOf } from "../context/pages.js";
import type { Scope } from "../context/scope.js";
import { getScenario, type Scenario } from "../scenarios/read.js";
import { type JobRequest, type JobResults, prepareJob } from "./kinds.js";
import { runnerOf } from "./runner.js";

export type Job = store.JobRecord;

const MOST_WAITING = 1000;

export function createJob(scope: Scope, request: JobRequest): Promise<Outcome<Job>> {
  const { database } = scope.services;
  return write(scope, "ANALYST", async (author) => {
    const { kind, input } = await prepareJob(scope, request);
    if ((await store.countJobs(database, "QUEUED")) >= MOST_WAITING) {
      throw new Problem("QUEUE_FULL", `${MOST_WAITING} jobs are waiting. Cancel some, or try again later.`);
    }
    const runner = runnerOf(scope.services);
    const queue = await runner.queue();
    const job = await database.$transaction(async (session) => {
      const added = await store.addJob(session, kind, input, { author, keyId: scope.viewer.keyId ?? null });
      await queue.send(session, added);
      return added;
    });
    runner.wake();
    return job;
  });
}

export function cancelJob(scope: Scope, id: string): Promise<Outcome<Job>> {
  return write(scope, "ANALYST", async () => {
    const job = await getJob(scope, id).catch(under("id"));
    if (job.keyId !== scope.viewer.keyId && scope.viewer.role !== "ADMIN") {
      throw new Problem("FORBIDDEN", `Only the key that queued job ${id}, or an admin, can cancel it.`, {
        field: ["id"],
      });
    }
    const runner = runnerOf(scope.services);
    const queue = await runner.queue();
    // No transaction: taking a job and finishing one lock its row and its message in opposite orders. A stray message is harmless.
    if (await store.cancelJob(scope.services.database, job.id)) await queue.remove(scope.services.database, job);
    runner.wake();
    scope.forgetReads();
    const after = await getJob(scope, id);
    if (after.status === "CANCELLED") return after;
    throw new Problem("JOB_FINISHED", `Job ${id} has finished, and cannot be cancelled.`, { field: ["id"] });
  });
}

export async function getJob(scope: Scope, id: string): Promise<Job> {
  scope.isVolatile = true;
  const number = parseId(id);
  const job = number === null ? null : await scope.load(store.findJobs, number);
  if (!job) throw new Problem("NOT_FOUND", `There is no job ${quote(id)}. The query jobs lists them.`);
  return job;
}

export function listJobs(scope: Scope, status: store.JobStatus | undefined, page: PageArguments): Promise<Page<Job>> {
  const { database } = scope.services;
  scope.isVolatile = true;
  return pageOf(page, {
    read: (request) => store.listJobs(database, status, byNumber(request)),
    keyOf: (job) => `${job.id}`,
    count: () => store.countJobs(database, status),
  });
}

/** Null unless the job is of that kind and has succeeded. */
export async function resultOf<Kind extends store.JobKind>(
  scope: Scope,
  job: Job,
  kind: Kind,
): Promise<JobResults[Kind] | null> {
  if (job.kind !== kind || job.status !== "SUCCEEDED") return null;
  return (await scope.load(store.findJobResults, job.id)) as JobResults[Kind];
}

export async function versionsOf(scope: Scope, job: Job): Promise<Scenario[] | null> {
  if (job.kind !== "REFRESH_SCENARIOS") return null;
  const keys = await scope.load(versionsMadeBy, job.id);
  return Promise.all(keys.map((key) => getScenario(scope, key)));
}
