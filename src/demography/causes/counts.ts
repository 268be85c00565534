import { distinctWarnings, type Warning } from "../../common/problem.js";
import { distinctSorted, groupBy, last, sum } from "../../numerics/arrays.js";
import { type AgeGrid, commonGrid, intervalHolding, sameGrid, sumInto } from "../core/ages.js";
import { MODELLED_DATA, type Schedule } from "../core/schedule.js";
import type { Series } from "../core/series.js";
import type { Sex } from "../core/sex.js";
import { type ParsedCause, parseCause } from "./codes.js";

/** One stored cause, by age. */
export interface CauseRow extends ParsedCause {
  readonly cause: string;
  readonly values: readonly number[];
}

/** The causes of one sex and year on one grid, with no cell missing and unknown ages spread. */
export interface CauseCounts extends AgeGrid {
  readonly measure: "DEATHS" | "RATE";
  readonly rows: readonly CauseRow[];
  readonly warnings: readonly Warning[];
}

export interface SexYear {
  readonly sex: Sex;
  readonly year: number;
}

export function totalOf({ ages }: AgeGrid, rows: readonly Pick<CauseRow, "values">[]): number[] {
  const total = ages.map(() => 0);
  for (const { values } of rows) for (let i = 0; i < total.length; i++) total[i] += values[i];
  return total;
}

/**
 * The cause counts of one sex and year, from their stored series. Rates become deaths where the all-cause schedule has
 * their exposure.
 */
export function causeCountsOf(stored: readonly Series[], schedule: Schedule | null): CauseCounts {
  const { measure, series } = preferringDeaths(stored);
  const grid = gridHolding(series);
  const known = series.map((each) => ({ values: knownValues(each, grid) }));
  const allAges = totalOf(grid, known);
  const rows = series.map(({ cause, unknownAge }, i) => {
    const { key, spans } = parseCause(cause ?? "");
    return { key, spans, cause: cause ?? "", values: spreadUnknown(known[i].values, unknownAge, allAges) };
  });
  const counts = { ...grid, measure, rows, warnings: warningsOf(series, grid) };
  return measure === "RATE" && schedule ? ratesToDeaths(counts, schedule) : counts;
}

/** Adds up the cause counts of several sexes or years. Null for rates, which have no weights to be added by. */
export function addCauseCounts(parts: readonly CauseCounts[]): CauseCounts | null {
  if (parts.some((part) => part.measure === "RATE")) return null;
  const grid = gridHolding(parts);
  const all = parts.flatMap((part) => regrouped(part, grid).rows);
  const rows = [...groupBy(all, (row) => row.key).values()].map((same) => ({
    ...same[0],
    values: totalOf(grid, same),
  }));
  return { ...grid, measure: "DEATHS", rows, warnings: distinctWarnings(parts.flatMap((part) => part.warnings)) };
}

export function regrouped(counts: CauseCounts, grid: AgeGrid): CauseCounts {
  if (sameGrid(counts, grid)) return counts;
  const rows = counts.rows.map((row) => ({ ...row, values: sumInto(row.values, counts, grid) }));
  return { ...counts, ages: grid.ages, end: grid.end, rows };
}

/** Of the sexes and years that have causes, those with no all-cause deaths or rates. */
export function lackingAllCauses<T extends SexYear>(withCauses: readonly T[], allCause: readonly Series[]): T[] {
  if (withCauses.length === 0) return [];
  const known = new Set(
    allCause.filter(({ measure }) => measure === "DEATHS" || measure === "RATE").map(({ sex, year }) => sex + year),
  );
  return withCauses.filter(
    ({ sex, year }) =>
      !known.has(sex + year) && !(sex === "TOTAL" && known.has(`FEMALE${year}`) && known.has(`MALE${year}`)),
  );
}

/** The all-cause series that the causes of one sex and year add up to. An age that every cause lacks is missing. */
export function sumOfCauses(stored: readonly Series[]): Series {
  const { measure, series } = preferringDeaths(stored);
  const grid = gridHolding(series);
  const total = totalOf(
    grid,
    series.map((each) => ({ values: knownValues(each, grid) })),
  );
  const seen = new Set<number>();
  for (const { ages, values } of series) {
    for (const [i, age] of ages.entries()) if (!Number.isNaN(values[i])) seen.add(intervalHolding(grid, age));
  }
  return {
    ...grid,
    sex: series[0].sex,
    year: series[0].year,
    measure,
    countDate: null,
    values: total.map((value, i) => (seen.has(i) ? value : NaN)),
    unknownAge: sum(series.map((each) => each.unknownAge)),
    modelled: series.some((each) => each.modelled),
  };
}

function preferringDeaths(stored: readonly Series[]): { measure: CauseCounts["measure"]; series: Series[] } {
  const measure = stored.some((each) => each.measure === "DEATHS") ? "DEATHS" : "RATE";
  return { measure, series: stored.filter((each) => each.measure === measure) };
}

/** The finest grid that covers all the given ones and splits no interval of theirs. A cause may span only some ages. */
function gridHolding(all: readonly AgeGrid[]): AgeGrid {
  if (all.every((grid) => sameGrid(grid, all[0]))) return { ages: all[0].ages, end: all[0].end };
  const grids = all.map(({ ages, end }) => [...ages, end ?? Infinity]);
  const bounds = distinctSorted(grids.flat()).filter((age) =>
    grids.every((own) => age < own[0] || age > last(own) || own.includes(age)),
  );
  return { ages: bounds.slice(0, -1), end: last(bounds) === Infinity ? null : last(bounds) };
}

function knownValues(series: Series, grid: AgeGrid): readonly number[] {
  const values = series.values.some(Number.isNaN) ? series.values.map((value) => value || 0) : series.values;
  return sumInto(values, series, grid);
}

/**
 * Spreads a cause's deaths of unknown age by its own known ages (Torun 2014, table 4.2.5), or by those of all causes if
 * it has none.
 */
function spreadUnknown(values: readonly number[], unknown: number, allAges: readonly number[]): readonly number[] {
  if (unknown === 0) return values;
  const pattern = sum(values) > 0 ? values : allAges;
  const known = sum(pattern);
  return known > 0 ? values.map((value, i) => value + (unknown * pattern[i]) / known) : values;
}

function ratesToDeaths(rates: CauseCounts, schedule: Schedule): CauseCounts {
  const shared = commonGrid([rates, schedule]);
  if (!schedule.counts || !shared || !sameGrid(shared, rates)) return rates;
  const exposure = sumInto(schedule.counts.exposure, schedule, rates);
  const rows = rates.rows.map((row) => ({ ...row, values: row.values.map((rate, i) => rate * (exposure[i] || 0)) }));
  return { ...rates, measure: "DEATHS", rows };
}

function warningsOf(series: readonly Series[], grid: AgeGrid): Warning[] {
  const warnings: Warning[] = [];
  const losesBound = ({ measure, ages, values }: Series): boolean =>
    measure === "RATE" && ages.some((age, i) => (values[i] > 0 || values[i - 1] > 0) && !grid.ages.includes(age));
  if (series.some(losesBound)) {
    const message =
      "The causes' rates are in different age groups, and those of narrower groups were added up, which overstates them. Import them again in the same groups.";
    warnings.push({ code: "CAUSE_RATES_ADDED", message });
  }
  if (series.some((each) => each.modelled)) warnings.push(MODELLED_DATA);
  if (series.some((each) => each.unknownAge > 0)) {
    const message = "Each cause's deaths of unknown age were spread over its known ages.";
    warnings.push({ code: "UNKNOWN_AGES_SPREAD", message });
  }
  if (series.some((each) => each.values.some(Number.isNaN))) {
    const message =
      "Some causes have no figure at some ages; those ages are shared out among the causes that have one.";
    warnings.push({ code: "CAUSE_CELLS_MISSING", message });
  }
  return warnings;
}
