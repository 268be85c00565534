import { randomUUID } from "node:crypto";
import type { Fault } from "../common/problem.js";
import { asJson, type Session } from "./database.js";
import type { JobStatus } from "./generated/enums.js";
import type { PageRequest } from "./paging.js";

export type { JobStatus };

export type JobKind = "REFRESH_SCENARIOS" | "BACKTEST" | "INTERVALS";

export interface Message {
  readonly id: number;
  /** The id of the job's message in the queue. */
  readonly messageId: string;
}

export interface JobRecord extends Message {
  readonly kind: JobKind;
  readonly input: unknown;
  readonly author: string;
  /** Null for the key that is not stored. */
  readonly keyId: number | null;
  readonly status: JobStatus;
  readonly attempts: number;
  readonly done: number;
  readonly total: number | null;
  readonly error: Fault | null;
  readonly createdAt: Date;
  readonly startedAt: Date | null;
  readonly finishedAt: Date | null;
}

/** One server's hold on a job. It lapses when the job is cancelled or handed to another. */
export type Claim = Pick<JobRecord, "id" | "attempts">;

export interface Progress {
  readonly done: number;
  readonly total: number | null;
}

export type Ending =
  { readonly status: "SUCCEEDED"; readonly result: object } | { readonly status: "FAILED"; readonly error: Fault };

const DAY_MS = 86_400_000;
const UNFINISHED = { in: ["QUEUED", "RUNNING"] satisfies JobStatus[] };
/** A result may be large, and is read only when asked for. */
const omit = { result: true } as const;

export async function addJob(
  session: Session,
  kind: JobKind,
  input: object,
  by: Pick<JobRecord, "author" | "keyId">,
): Promise<JobRecord> {
  const data = { kind, input: asJson(input), ...by, messageId: randomUUID() };
  return (await session.job.create({ data, omit })) as JobRecord;
}

export async function findJobs(session: Session, ids: readonly number[]): Promise<(JobRecord | null)[]> {
  const rows = (await session.job.findMany({ where: { id: { in: [...ids] } }, omit })) as JobRecord[];
  return ids.map((id) => rows.find((row) => row.id === id) ?? null);
}

export async function findJobResults(session: Session, ids: readonly number[]): Promise<unknown[]> {
  const rows = await session.job.findMany({ where: { id: { in: [...ids] } }, select: { id: true, result: true } });
  return ids.map((id) => rows.find((row) => row.id === id)?.result ?? null);
}

/** Newest first. */
export async function listJobs(
  session: Session,
  status: JobStatus | undefined,
  { size, after }: Partial<PageRequest<number>> = {},
): Promise<JobRecord[]> {
  const where = { status, id: { lt: after } };
  return (await session.job.findMany({ where, orderBy: { id: "desc" }, take: size, omit })) as JobRecord[];
}

export function countJobs(session: Session, status: JobStatus | undefined): Promise<number> {
  return session.job.count({ where: { status } });
}

/** For whoever has fetched the job's message. It ends any earlier claim. Null when the job has finished. */
export async function claimJob(session: Session, { id, messageId }: Message): Promise<JobRecord | null> {
  const count = await session.$executeRaw`
    update jobs set status = 'RUNNING', attempts = attempts + 1, started_at = coalesce(started_at, now())
    where id = ${id} and message_id = ${messageId}::uuid and status in ('QUEUED', 'RUNNING')`;
  return count === 1 ? (await findJobs(session, [id]))[0] : null;
}

/** False when the claim has lapsed; else it holds until the transaction ends. */
export async function saveProgress(session: Session, { id, attempts }: Claim, progress: Progress): Promise<boolean> {
  const count = await session.$executeRaw`
    update jobs set done = ${progress.done}, total = ${progress.total}
    where id = ${id} and attempts = ${attempts} and status = 'RUNNING'`;
  return count === 1;
}

export async function requeueJob(session: Session, claim: Claim): Promise<boolean> {
  return (await session.job.updateMany({ where: held(claim), data: { status: "QUEUED" } })).count === 1;
}

export async function finishJob(session: Session, claim: Claim, ending: Ending): Promise<boolean> {
  const outcome = ending.status === "SUCCEEDED" ? { result: asJson(ending.result) } : { error: asJson(ending.error) };
  const data = { status: ending.status, finishedAt: new Date(), ...outcome };
  return (await session.job.updateMany({ where: held(claim), data })).count === 1;
}

export async function cancelJob(session: Session, id: number): Promise<boolean> {
  const data = { status: "CANCELLED", finishedAt: new Date() } as const;
  return (await session.job.updateMany({ where: { id, status: UNFINISHED }, data })).count === 1;
}

/** Deletes the jobs that finished more than some days ago. The scenario versions that they made stay. */
export async function pruneJobs(session: Session, days: number): Promise<void> {
  const now = new Date();
  const where = {
    finishedAt: { lt: new Date(now.getTime() - days * DAY_MS) },
    OR: [{ sparedUntil: null }, { sparedUntil: { lt: now } }],
  };
  // Even a deletion of nothing would empty every server's response cache.
  if ((await session.job.count({ where })) > 0) await session.job.deleteMany({ where });
}

function held({ id, attempts }: Claim): { id: number; attempts: number; status: "RUNNING" } {
  return { id, attempts, status: "RUNNING" };
}
