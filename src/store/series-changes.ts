import type { Series, SeriesIdentity } from "../demography/series.js";
import type { Session } from "./database.js";
import { toArrayLiteral } from "./float-arrays.js";
import type { RevisionKey } from "./series.js";

export type DigestedSeries = Series & { readonly digest: string };

/** A stored series without its figures. */
export interface SeriesHead extends SeriesIdentity {
  readonly id: bigint;
  readonly digest: string;
}

const ROWS_PER_INSERT = 2000;

export function currentSeriesHeads(session: Session, code: string): Promise<SeriesHead[]> {
  return session.series.findMany({
    where: { populationCode: code, replacedIn: null },
    select: { id: true, sex: true, year: true, measure: true, countDate: true, cause: true, digest: true },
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
        (population, added_in, sex, year, measure, count_date, counted_on, cause,
        ages, end_age, values, unknown_age, modelled, digest)
      select ${key.code}, ${key.revision}::int, r.* from json_to_recordset(${JSON.stringify(rows)}::json) as r (
        sex sex, year int, measure measure, "countDate" count_date, "countedOn" date, cause text,
        ages int[], "end" int, values float8[],
        "unknownAge" float8, modelled boolean, digest text)`;
  }
}
