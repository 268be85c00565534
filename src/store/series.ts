import type { SexYear } from "../demography/causes/counts.js";
import type { Series } from "../demography/series.js";
import type { Session } from "./database.js";
import { fromArrayBytes } from "./float-arrays.js";

export interface RevisionKey {
  readonly code: string;
  readonly revision: number;
}

export type CauseKey = RevisionKey & SexYear;

interface Row extends Omit<Series, "ages" | "values"> {
  readonly position: number;
  readonly ages: string;
  readonly values: Uint8Array;
}

/** The all-cause series of each of the given revisions, in one query. */
export async function readSeries(session: Session, keys: readonly RevisionKey[]): Promise<Series[][]> {
  const rows = await session.$queryRaw<Row[]>`
    select k.position::int, s.sex::text, s.year, s.measure::text, s.count_date::text as "countDate",
      array_to_string(s.ages, ',') as ages, s.end_age as "end", array_send(s.values) as values,
      s.unknown_age as "unknownAge", s.modelled, s.counted_on::text as "countedOn"
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[])
      with ordinality as k (code, revision, position)
    join series s on s.population = k.code and s.cause is null and s.added_in <= k.revision
      and (s.replaced_in is null or s.replaced_in > k.revision)
    order by s.id`;
  return seriesByKey(keys, rows);
}

/** The series of single causes for each key, in one query. */
export async function readCauseSeries(session: Session, keys: readonly CauseKey[]): Promise<Series[][]> {
  if (keys.length === 0) return [];
  const rows = await session.$queryRaw<Row[]>`
    select k.position::int, s.sex::text, s.year, s.measure::text, null as "countDate", s.cause,
      array_to_string(s.ages, ',') as ages, s.end_age as "end", array_send(s.values) as values,
      s.unknown_age as "unknownAge", s.modelled
    from unnest(
      ${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[],
      ${keys.map((key) => key.sex)}::text[], ${keys.map((key) => key.year)}::int[]
    ) with ordinality as k (code, revision, sex, year, position)
    join series s on s.population = k.code and s.year = k.year and s.sex = k.sex::sex and s.cause is not null
      and s.added_in <= k.revision and (s.replaced_in is null or s.replaced_in > k.revision)
    order by s.id`;
  return seriesByKey(keys, rows);
}

/** The sexes and years for which each revision has causes, in one query. */
export async function readCauseYears(session: Session, keys: readonly RevisionKey[]): Promise<SexYear[][]> {
  const rows = await session.$queryRaw<(SexYear & { position: number })[]>`
    select k.position::int, s.sex::text, s.year
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[])
      with ordinality as k (code, revision, position)
    cross join lateral (
      select distinct year, sex from series
      where population = k.code and cause is not null
        and added_in <= k.revision and (replaced_in is null or replaced_in > k.revision)
    ) s
    order by s.year`;
  const found: SexYear[][] = keys.map(() => []);
  for (const { position, ...rest } of rows) found[position - 1].push(rest);
  return found;
}

function seriesByKey(keys: readonly RevisionKey[], rows: readonly Row[]): Series[][] {
  // Series that share one array of ages take less memory, and their grids compare at once.
  const grids = new Map<string, number[]>();
  const found: Series[][] = keys.map(() => []);
  for (const { position, ages: text, values, ...rest } of rows) {
    const ages = grids.get(text) ?? text.split(",").map(Number);
    grids.set(text, ages);
    found[position - 1].push({ ...rest, ages, values: fromArrayBytes(values) });
  }
  return found;
}
