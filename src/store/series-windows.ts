import type { Range } from "../common/range.js";
import type { CountDate, Measure, Series, Sex } from "../demography/core/index.js";
import type { Session } from "./database.js";
import { fromArrayBytes } from "./float-arrays.js";
import type { RevisionKey } from "./series.js";
import { SLOT_ROWS } from "./slots.js";

/** Which of each population's all-cause series to read. */
export interface SeriesWindow {
  readonly sexes: readonly Sex[];
  readonly years: Required<Range>;
  /** Of these years too, the exposure and population counts of `growthSexes`. */
  readonly growthYears: Required<Range>;
  readonly growthSexes: readonly Sex[];
}

/**
 * A few years of many revisions, in one query. Each comes as JSON for `parseWindow`, which this thread need not read;
 * null if it has no figures in `years`.
 */
export async function readWindows(
  session: Session,
  keys: readonly RevisionKey[],
  window: SeriesWindow,
): Promise<(string | null)[]> {
  const { sexes, years, growthYears, growthSexes } = window;
  const rows = await session.$queryRaw<{ json: string | null }[]>`
    select case when exists (
      select from ${SLOT_ROWS} s where s.population = k.code and s.year between ${years.from} and ${years.to}
        and s.added_in <= k.revision and (s.replaced_in is null or s.replaced_in > k.revision)
    ) then (
      select concat('[', string_agg(format('["%s",%s,"%s","%s","%s",%s,"%s",%s,"%s","%s"]', s.sex, s.year, s.measure, s.count_date,
        s.ages, coalesce(s.end_age, -1), encode(array_send(s.values), 'hex'), s.unknown_age, s.modelled, s.counted_on), ','), ']')
      from all_cause_series s
      where s.population = k.code and s.added_in <= k.revision
        and (s.replaced_in is null or s.replaced_in > k.revision)
        and (s.year between ${years.from} and ${years.to} and s.sex = any(${sexes}::sex[])
          or s.year between ${growthYears.from} and ${growthYears.to} and s.sex = any(${growthSexes}::sex[])
            and s.measure in ('EXPOSURE', 'POPULATION')
          or s.count_date = 'CENSUS')
    ) end as json
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[])
      with ordinality as k (code, revision, position)
    order by k.position`;
  return rows.map(({ json }) => json);
}

type Row = [Sex, number, Measure, CountDate | "", string, number, string, number, string, string];

export function parseWindow(json: string): Series[] {
  const grids = new Map<string, number[]>();
  return (JSON.parse(json) as Row[]).map(
    ([sex, year, measure, countDate, text, end, bytes, unknownAge, modelled, countedOn]) => {
      const ages = grids.get(text) ?? text.slice(1, -1).split(",").map(Number);
      grids.set(text, ages);
      const values = fromArrayBytes(Buffer.from(bytes, "hex"));
      return {
        sex,
        year,
        measure,
        countDate: countDate || null,
        ages,
        end: end < 0 ? null : end,
        values,
        unknownAge,
        modelled: modelled === "t",
        countedOn: countedOn || null,
      };
    },
  );
}

/** The years in which any of these populations now has deaths or rates, ascending. */
export async function readYearsWithDeaths(session: Session, codes: readonly string[]): Promise<number[]> {
  const rows = await session.$queryRaw<{ year: number }[]>`
    select distinct year from ${SLOT_ROWS} s
    where population = any(${codes}::text[]) and replaced_in is null and measure in ('DEATHS', 'RATE') order by year`;
  return rows.map(({ year }) => year);
}
