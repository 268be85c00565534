import type { Warning } from "../common/problem.js";
import { asJson, type Session } from "./database.js";
import type { Prisma } from "./generated/client.js";
import { LOCKS } from "./locks.js";
import type { PageRequest } from "./paging.js";
import type { RevisionKey } from "./series.js";

export interface ImportedFile {
  readonly name: string;
  readonly format: string;
  readonly sha256: string;
}

export interface ImportDetails {
  readonly author: string;
  readonly source: string | null;
  readonly files: readonly ImportedFile[];
  readonly warnings: readonly Warning[];
  /** The import that this one undoes. */
  readonly revertsId: number | null;
}

export interface ImportRecord extends ImportDetails {
  readonly id: number;
  readonly createdAt: Date;
  readonly revisions: readonly RevisionKey[];
  /** The newest import that undoes this one. */
  readonly revertedById?: number;
}

export interface ImportFilter {
  readonly population?: string;
}

const WITH_REVISIONS = {
  revisions: { orderBy: { populationCode: "asc" } },
  revertedBy: { select: { id: true }, orderBy: { id: "desc" } },
} as const;

/** Imports take turns, so each builds on whole revisions. The lock ends with the transaction. */
export async function awaitTurnToImport(transaction: Session): Promise<void> {
  await transaction.$executeRaw`select pg_advisory_xact_lock(${LOCKS.imports})`;
}

export function addImport(session: Session, details: ImportDetails): Promise<{ id: number; createdAt: Date }> {
  const data = { ...details, files: asJson(details.files), warnings: asJson(details.warnings) };
  return session.import.create({ data, select: { id: true, createdAt: true } });
}

export async function findImports(session: Session, ids: readonly number[]): Promise<ImportRecord[]> {
  return (await session.import.findMany({ where: { id: { in: [...ids] } }, include: WITH_REVISIONS })).map(toRecord);
}

/** Newest first. */
export async function listImports(
  session: Session,
  filter: ImportFilter,
  { size, after }: PageRequest<number>,
): Promise<ImportRecord[]> {
  const where = { ...matching(filter), ...(after !== undefined && { id: { lt: after } }) };
  return (await session.import.findMany({ where, orderBy: { id: "desc" }, take: size, include: WITH_REVISIONS })).map(
    toRecord,
  );
}

export function countImports(session: Session, filter: ImportFilter): Promise<number> {
  return session.import.count({ where: matching(filter) });
}

function matching({ population }: ImportFilter): Prisma.ImportWhereInput {
  return population === undefined ? {} : { revisions: { some: { populationCode: population } } };
}

function toRecord(row: Prisma.ImportGetPayload<{ include: typeof WITH_REVISIONS }>): ImportRecord {
  return {
    ...row,
    revertedById: row.revertedBy.at(0)?.id,
    files: row.files as unknown as ImportedFile[],
    warnings: row.warnings as unknown as Warning[],
    revisions: row.revisions.map(({ populationCode, number }) => ({ code: populationCode, revision: number })),
  };
}
