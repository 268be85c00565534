import type { SexYear } from "../demography/causes/index.js";
import type { Series } from "../demography/core/index.js";
import type { Session } from "./database.js";
import { fromArrayBytes } from "./float-arrays.js";
import { rowsOfEach } from "./positions.js";

export interface RevisionKey {
  readonly code: string;
  readonly revision: number;
}

export type CauseKey = RevisionKey & SexYear;

/** Arrays travel as text, which Prisma passes on untouched; it converts `bytea` a byte at a time. */
interface Row extends Omit<Series, "ages" | "values"> {
  readonly position: number;
  readonly ages: string;
  readonly values: string;
}

interface CausesRow extends Pick<Row, "position" | "measure" | "ages" | "end" | "modelled" | "values"> {
  readonly causes: string;
  readonly unknownAges: string;
}

/** The all-cause series of each of the given revisions, in one query. */
export async function readSeries(session: Session, keys: readonly RevisionKey[]): Promise<Series[][]> {
  const rows = await session.$queryRaw<Row[]>`
    select k.position::int, s.sex::text, s.year, s.measure::text, s.count_date::text as "countDate",
      array_to_string(s.ages, ',') as ages, s.end_age as "end", encode(array_send(s.values), 'base64') as values,
      s.unknown_age as "unknownAge", s.modelled, s.counted_on::text as "countedOn"
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[])
      with ordinality as k (code, revision, position)
    join all_cause_series s on s.population = k.code and s.added_in <= k.revision
      and (s.replaced_in is null or s.replaced_in > k.revision)
    order by s.id`;

  // Series that share one array of ages take less memory, and their grids compare at once.
  const grids = new Map<string, number[]>();
  const found: Series[][] = keys.map(() => []);
  for (const { position, ages: text, values, ...rest } of rows) {
    const ages = grids.get(text) ?? text.split(",").map(Number);
    grids.set(text, ages);
    found[position - 1].push({ ...rest, ages, values: fromArrayBytes(Buffer.from(values, "base64")) });
  }
  return found;
}

/**
 * The series of single causes for each key, in order of cause, in one query. Most cells are small counts,
 * which are shortest as JSON; PostgreSQL prints digits that read back exactly.
 */
export async function readCauseSeries(session: Session, keys: readonly CauseKey[]): Promise<Series[][]> {
  if (keys.length === 0) return [];
  const rows = await session.$queryRaw<CausesRow[]>`
    select k.position::int, s.measure::text, array_to_string(s.ages, ',') as ages, s.end_age as "end", s.modelled,
      to_json(s.causes)::text as causes, to_json(s.unknown_ages)::text as "unknownAges", to_json(s.values)::text as values
    from unnest(
      ${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[],
      ${keys.map((key) => key.sex)}::text[], ${keys.map((key) => key.year)}::int[]
    ) with ordinality as k (code, revision, sex, year, position)
    join cause_series s on s.population = k.code and s.year = k.year and s.sex = k.sex::sex
      and s.added_in <= k.revision and (s.replaced_in is null or s.replaced_in > k.revision)`;

  const found: (Series & { cause: string })[][] = keys.map(() => []);
  for (const { position, measure, end, modelled, ...packed } of rows) {
    const { sex, year } = keys[position - 1];
    const ages = packed.ages.split(",").map(Number);
    const unknownAges = JSON.parse(packed.unknownAges) as number[];
    const cells = JSON.parse(packed.values) as (number | null)[][];
    for (const [i, cause] of (JSON.parse(packed.causes) as string[]).entries()) {
      const values = cells[i].map((value) => value ?? NaN);
      const unknownAge = unknownAges[i];
      found[position - 1].push({ sex, year, measure, countDate: null, cause, ages, end, values, unknownAge, modelled });
    }
  }
  return found.map((series) => series.sort((a, b) => (a.cause < b.cause ? -1 : 1)));
}

/** The sexes and years for which each revision has causes, in one query. */
export async function readCauseYears(session: Session, keys: readonly RevisionKey[]): Promise<SexYear[][]> {
  const rows = await session.$queryRaw<(SexYear & { position: number })[]>`
    select k.position::int, s.year, s.sex::text
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[])
      with ordinality as k (code, revision, position)
    join cause_series s on s.population = k.code and s.added_in <= k.revision
      and (s.replaced_in is null or s.replaced_in > k.revision)
    group by k.position, s.year, s.sex order by s.year, s.sex`;
  return rowsOfEach(keys, rows);
}
