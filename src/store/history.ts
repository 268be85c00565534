// How each population came to be as it is: its revisions, and the changes to its details.

import type { Session } from "./database.js";
import type { DetailChange } from "./imports.js";
import { rowsOfEach } from "./positions.js";
import { SLOT_ROWS } from "./slots.js";

export interface RevisionRecord {
  readonly revision: number;
  readonly importId: number;
  /** For a revert, the revision that it undoes. */
  readonly undoes: number | null;
}

export interface DetailRecord extends Pick<DetailChange, "before" | "after"> {
  readonly importId: number;
  /** An admin set it directly: it came from no file and no revert. */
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
  return rowsOfEach(codes, rows);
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
  return rowsOfEach(codes, rows);
}

/** An import that wrote figures, and the populations that it wrote them to. */
export interface ImportUse {
  readonly id: number;
  readonly isRevert: boolean;
  readonly codes: readonly string[];
}

/** The imports that wrote these populations' present figures of some years. */
export function readImportUses(
  session: Session,
  codes: readonly string[],
  years: readonly number[],
): Promise<ImportUse[]> {
  return session.$queryRaw<ImportUse[]>`
    select i.id, i.reverts_id is not null as "isRevert", array_agg(distinct s.population) as codes
    from ${SLOT_ROWS} s
    join revisions r on r.population = s.population and r.number = s.added_in
    join imports i on i.id = r.import_id
    where s.population = any(${codes}::text[]) and s.year = any(${years}::int[]) and s.replaced_in is null
    group by i.id`;
}
