import { sum } from "../../numerics/arrays.js";
import { type AgeGrid, commonGrid, sumInto } from "../ages.js";
import type { Series } from "../series.js";
import type { Sex } from "../sex.js";
import type { Dataset } from "./dataset.js";

/** Values by age, with the imported series that they were worked out from. */
export interface Derived extends AgeGrid {
  readonly values: readonly number[];
  readonly sources: readonly Series[];
}

/** Spreads the count of unknown age over the known ones, in proportion. */
export function withUnknownAgesSpread(series: Series): Derived {
  const { ages, end, values, unknownAge } = series;
  const known = unknownAge > 0 ? sum(values.map((value) => value || 0)) : 0;
  const spread = known > 0 ? values.map((value) => (value * (known + unknownAge)) / known) : values;
  return { ages, end, values: spread, sources: [series] };
}

/** Person-years of a year: as imported, else the mid-year population, else the mean of the counts at its two ends. */
export function exposureOf(data: Dataset, sex: Sex, year: number): Derived | null {
  const direct = data.find(sex, year, "EXPOSURE") ?? data.find(sex, year, "POPULATION", "MID_YEAR");
  if (direct) return withUnknownAgesSpread(direct);

  // A year's own counts come first: they differ from its neighbours' when the territory changes at new year.
  const start = data.find(sex, year, "POPULATION", "YEAR_START") ?? data.find(sex, year - 1, "POPULATION", "YEAR_END");
  const end = data.find(sex, year, "POPULATION", "YEAR_END") ?? data.find(sex, year + 1, "POPULATION", "YEAR_START");
  const grid = start && end && commonGrid([start, end]);
  if (!grid) return null;
  const [before, after] = [start, end].map((count) => sumInto(withUnknownAgesSpread(count).values, count, grid));
  return { ...grid, values: before.map((count, i) => (count + after[i]) / 2), sources: [start, end] };
}
