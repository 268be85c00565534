// How each population came to be as it is: its revisions, and the changes to its details.
import type { Session } from "./database.js";
import type { DetailChange } from "./imports.js";

export interface RevisionRecord {
  readonly revision: number;
  readonly importId: number;
  /** For a revert, the revision that it undoes. */
  readonly undoes: number | null;
}

export interface DetailRecord extends Pick<DetailChange, "before" | "after"> {
  readonly importId: number;
  /** An admin asked for it in so many words: it came from no file and no revert. */
  readonly isDeliberate: boolean;
}

/** The revisions of each population, oldest first, in one query. */
export async function readRevisions(session: Session, codes: readonly string[]): Promise<RevisionRecord[][]> {
  const rows = await session.$queryRaw<(RevisionRecord & { position: number })[]>`
    select k.position::int, r.number as revision, r.import_id as "importId", undone.number as undoes
    from unnest(${codes}::text[]) with ordinality as k (code, position)
    join revisions r on r.population = k.code
    join imports i on i.id = r.import_id
    left join revisions undone on undone.population = k.code and undone.import_id = i.reverts_id
    order by r.number`;
  const found: RevisionRecord[][] = codes.map(() => []);
  for (const { position, ...record } of rows) found[position - 1].push(record);
  return found;
}

/** The recorded changes to each population's details, oldest first, in one query. */
export async function readDetailRecords(session: Session, codes: readonly string[]): Promise<DetailRecord[][]> {
  const rows = await session.$queryRaw<(DetailRecord & { position: number })[]>`
    select k.position::int, i.id as "importId", c.before, c.after,
      i.reverts_id is null and i.files = '[]' as "isDeliberate"
    from imports i
    cross join jsonb_to_recordset(i.detail_changes) as c (code text, before jsonb, after jsonb)
    join unnest(${codes}::text[]) with ordinality as k (code, position) on k.code = c.code
    order by i.id`;
  const found: DetailRecord[][] = codes.map(() => []);
  for (const { position, ...record } of rows) found[position - 1].push(record);
  return found;
}
