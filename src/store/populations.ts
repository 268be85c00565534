import type { Session } from "./database.js";
import { rowOfEach } from "./positions.js";

/** What a population has beside its figures. These belong to no revision. */
export interface Details {
  readonly name: string;
  readonly parentCode: string | null;
  /** What kind of area it is, such as "province". */
  readonly level: string | null;
  /** The populations that it is the sum of; empty for one with data of its own. */
  readonly parts: readonly string[];
  /** Left out of lists, and still readable by its code. */
  readonly hidden: boolean;
}

export interface PopulationDetails extends Details {
  readonly code: string;
}

/** A population as of one revision. */
export interface PopulationRecord extends PopulationDetails {
  readonly revision: number;
  readonly latestRevision: number;
  /** Hash of the revision's data. */
  readonly digest: string;
  readonly latestDigest: string;
  /** Null in a dry run. */
  readonly importId: number | null;
}

export interface PopulationKey {
  readonly code: string;
  /** Omitted: the newest. */
  readonly revision?: number;
}

/** The record for each key, in one query; null where there is none. */
export async function findPopulations(
  session: Session,
  keys: readonly PopulationKey[],
): Promise<(PopulationRecord | null)[]> {
  const rows = await session.$queryRaw<(PopulationRecord & { position: number })[]>`
    select k.position::int, p.code, p.name, p.parent as "parentCode", p.level, p.parts, p.hidden, r.number as revision, r.digest,
      r.import_id as "importId", p.latest_revision as "latestRevision", latest.digest as "latestDigest"
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision ?? null)}::int[])
      with ordinality as k (code, revision, position)
    join populations p on p.code = k.code
    join revisions r on r.population = p.code and r.number = coalesce(k.revision, p.latest_revision)
    join revisions latest on latest.population = p.code and latest.number = p.latest_revision`;
  return rowOfEach(keys, rows);
}

/** Those that are not hidden. */
export function findRegionsOf(session: Session, parents: readonly string[]): Promise<PopulationDetails[]> {
  const where = { parentCode: { in: [...parents] }, hidden: false };
  return session.population.findMany({ where, orderBy: { code: "asc" } });
}

/** The populations that have any of these among their parts. */
export function findSumsOf(session: Session, codes: readonly string[]): Promise<PopulationDetails[]> {
  return session.population.findMany({ where: { parts: { hasSome: [...codes] } }, orderBy: { code: "asc" } });
}

/** A parent may come after its regions, since all are saved by one statement. */
export async function savePopulations(session: Session, records: readonly PopulationRecord[]): Promise<void> {
  await session.$executeRaw`
    insert into populations (code, name, parent, level, hidden, latest_revision, parts)
    select * from json_to_recordset(${JSON.stringify(records)}::text::json)
      as r (code text, name text, "parentCode" text, level text, hidden boolean, "latestRevision" int, parts text[])
    on conflict (code) do update set name = excluded.name, parent = excluded.parent, level = excluded.level,
      hidden = excluded.hidden, latest_revision = excluded.latest_revision, parts = excluded.parts`;
}

export async function addRevisions(
  session: Session,
  records: readonly PopulationRecord[],
  importId: number,
): Promise<void> {
  // Prisma's own `createMany` holds up the thread for half a second over some thousands of rows.
  await session.$executeRaw`
    insert into revisions (population, number, digest, import_id)
    select *, ${importId}::int from json_to_recordset(${JSON.stringify(records)}::text::json)
      as r (code text, revision int, digest text)`;
}
