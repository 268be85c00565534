import type { Series } from "../demography/series.js";
import type { Session } from "./database.js";
import { fromArrayBytes } from "./float-arrays.js";

export interface RevisionKey {
  readonly code: string;
  readonly revision: number;
}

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
