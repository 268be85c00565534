import { sum } from "../../numerics/arrays.js";
import { type AgeGrid, commonGrid, sumInto } from "../core/ages.js";
import { dayNumber, dayOf, neighboursOf } from "../core/dates.js";
import { meanPopulation, type PopulationMean, spreadProRata } from "../core/schedule.js";
import type { Series } from "../core/series.js";
import { totalOf } from "../core/series-sums.js";
import type { Sex } from "../core/sex.js";
import type { Dataset } from "./dataset.js";

/** Values by age, with the imported series that they were worked out from. */
export interface Derived extends AgeGrid {
  readonly values: readonly number[];
  readonly sources: readonly Series[];
}

/** How far a line through two counts is trusted beyond them. */
const LONGEST_EXTRAPOLATION_DAYS = 366;

/** Spreads the count of unknown age over the known ones, in proportion. */
export function withUnknownAgesSpread(series: Series): Derived {
  const { ages, end, values, unknownAge } = series;
  return { ages, end, values: spreadProRata(values, unknownAge), sources: [series] };
}

/**
 * Person-years of a year: as imported, else the mid-year population, else the mean of the counts at its two ends,
 * else the population that censuses imply for 30 June.
 */
export function exposureOf(data: Dataset, sex: Sex, year: number, mean: PopulationMean = "ARITHMETIC"): Derived | null {
  const direct = data.find(sex, year, "EXPOSURE") ?? data.find(sex, year, "POPULATION", "MID_YEAR");
  if (direct) return withUnknownAgesSpread(direct);
  const ends = countsAtEnds(data, sex, year);
  return ends ? combine(...ends, (start, end) => meanPopulation(start, end, mean)) : fromCensuses(data, sex, year);
}

export function countsAtEnds(data: Dataset, sex: Sex, year: number): [start: Series, end: Series] | null {
  // A year's own counts come first: they differ from its neighbours' when the territory changes at new year.
  const start = data.find(sex, year, "POPULATION", "YEAR_START") ?? data.find(sex, year - 1, "POPULATION", "YEAR_END");
  const end = data.find(sex, year, "POPULATION", "YEAR_END") ?? data.find(sex, year + 1, "POPULATION", "YEAR_START");
  return start && end ? [start, end] : null;
}

/** A series' count over all ages: the sex's own, or for both sexes the sum of the two. Null where a part is missing. */
export function totalOfSex(sex: Sex, find: (sex: Sex) => Series | undefined): number | null {
  const own = find(sex);
  const parts = own || sex !== "TOTAL" ? [own] : [find("FEMALE"), find("MALE")];
  const total = sum(parts.map((part) => (part ? totalOf(part) : NaN)));
  return Number.isNaN(total) ? null : total;
}

/** Linear in days within each age group, between a census and the count next to it. */
function fromCensuses(data: Dataset, sex: Sex, year: number): Derived | null {
  if (!data.hasCensus) return null;
  const counts = data.series
    .filter((series) => series.sex === sex && series.measure === "POPULATION")
    .map((series) => ({ series, day: dayCounted(series) }))
    .sort((a, b) => a.day - b.day)
    .filter(({ day }, i, all) => day !== all[i - 1]?.day);
  if (counts.length === 0) return null;

  const midYear = dayOf(year, 6, 30);
  const { before, after, share } = neighboursOf(counts, midYear);
  const beyond = Math.max(before.day - midYear, midYear - after.day);
  if (before.series.countDate !== "CENSUS" && after.series.countDate !== "CENSUS") return null;
  if (before === after ? before.series.year !== year : beyond > LONGEST_EXTRAPOLATION_DAYS) return null;
  return combine(before.series, after.series, (first, second) => Math.max(0, first + share * (second - first)));
}

function dayCounted({ year, countDate, countedOn }: Series): number {
  if (countedOn) return dayNumber(countedOn);
  if (countDate === "YEAR_START") return dayOf(year - 1, 12, 31);
  return countDate === "YEAR_END" ? dayOf(year, 12, 31) : dayOf(year, 6, 30);
}

function combine(first: Series, second: Series, join: (first: number, second: number) => number): Derived | null {
  const grid = commonGrid([first, second]);
  if (!grid) return null;
  const [earlier, later] = [first, second].map((count) => sumInto(withUnknownAgesSpread(count).values, count, grid));
  return { ...grid, values: earlier.map((count, i) => join(count, later[i])), sources: [first, second] };
}
