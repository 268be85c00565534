import type { Warning } from "../common/problem.js";
import { asJson, type Session } from "./database.js";
import type { Prisma } from "./generated/client.js";
import { LOCKS } from "./locks.js";
import type { PageRequest } from "./paging.js";
import type { Details } from "./populations.js";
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

/** The details of a stored population that an import changed, and no others. */
export interface DetailChange extends RevisionKey {
  readonly before: Partial<Details>;
  readonly after: Partial<Details>;
}

export interface ImportRecord extends ImportDetails {
  /** Null in the imports of release 0.1.0, which did not record them. */
  readonly detailChanges: readonly DetailChange[] | null;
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

export function addImport(
  session: Session,
  details: ImportDetails,
  changes: readonly DetailChange[],
): Promise<{ id: number; createdAt: Date }> {
  const { files, warnings } = details;
  const data = { ...details, files: asJson(files), warnings: asJson(warnings), detailChanges: asJson(changes) };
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

/** The populations that have a revision by anyone but this author. */
export async function codesImportedByOthers(session: Session, author: string): Promise<string[]> {
  const where = { revisions: { some: { import: { author: { not: author } } } } };
  return (await session.population.findMany({ where, select: { code: true } })).map(({ code }) => code);
}

function matching({ population }: ImportFilter): Prisma.ImportWhereInput {
  if (population === undefined) return {};
  return {
    OR: [
      { revisions: { some: { populationCode: population } } },
      { detailChanges: { array_contains: [{ code: population }] } },
    ],
  };
}

function toRecord(row: Prisma.ImportGetPayload<{ include: typeof WITH_REVISIONS }>): ImportRecord {
  return {
    ...row,
    revertedById: row.revertedBy.at(0)?.id,
    detailChanges: row.detailChanges as unknown as DetailChange[] | null,
    files: row.files as unknown as ImportedFile[],
    warnings: row.warnings as unknown as Warning[],
    revisions: row.revisions.map(({ populationCode, number }) => ({ code: populationCode, revision: number })),
  };
}
