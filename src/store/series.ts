import type { Series, SeriesIdentity } from "../demography/series.js";
import type { Session } from "./database.js";
import { fromArrayBytes, toArrayLiteral } from "./float-arrays.js";

export interface RevisionKey {
  readonly code: string;
  readonly revision: number;
}

export type DigestedSeries = Series & { readonly digest: string };

/** A stored series without its figures. */
export interface SeriesHead extends SeriesIdentity {
  readonly id: bigint;
  readonly digest: string;
}

interface Row extends Omit<Series, "ages" | "values"> {
  readonly position: number;
  readonly ages: string;
  readonly values: Uint8Array;
}

const ROWS_PER_INSERT = 2000;

/** The series of each of the given revisions, in one query. */
export async function readSeries(session: Session, keys: readonly RevisionKey[]): Promise<Series[][]> {
  const rows = await session.$queryRaw<Row[]>`
    select k.position::int, s.sex::text, s.year, s.measure::text, s.count_date::text as "countDate",
      array_to_string(s.ages, ',') as ages, s.end_age as "end", array_send(s.values) as values,
      s.unknown_age as "unknownAge", s.modelled
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[])
      with ordinality as k (code, revision, position)
    join series s on s.population = k.code and s.added_in <= k.revision
      and (s.replaced_in is null or s.replaced_in > k.revision)
    order by s.id`;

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

export function currentSeriesHeads(session: Session, code: string): Promise<SeriesHead[]> {
  return session.series.findMany({
    where: { populationCode: code, replacedIn: null },
    select: { id: true, sex: true, year: true, measure: true, countDate: true, digest: true },
  });
}

/** Ends the life of stored series at a revision. They stay readable in the earlier ones. */
export async function retireSeries(session: Session, ids: readonly bigint[], revision: number): Promise<void> {
  if (ids.length === 0) return;
  await session.$executeRaw`update series set replaced_in = ${revision} where id = any(${ids.map(String)}::bigint[])`;
}

export async function addSeries(session: Session, key: RevisionKey, series: readonly DigestedSeries[]): Promise<void> {
  for (let start = 0; start < series.length; start += ROWS_PER_INSERT) {
    const rows = series.slice(start, start + ROWS_PER_INSERT).map((each) => ({
      ...each,
      ages: toArrayLiteral(each.ages),
      values: toArrayLiteral(each.values),
    }));
    await session.$executeRaw`
      insert into series
        (population, added_in, sex, year, measure, count_date, ages, end_age, values, unknown_age, modelled, digest)
      select ${key.code}, ${key.revision}::int, r.* from json_to_recordset(${JSON.stringify(rows)}::json) as r (
        sex sex, year int, measure measure, "countDate" count_date, ages int[], "end" int, values float8[],
        "unknownAge" float8, modelled boolean, digest text)`;
  }
}
