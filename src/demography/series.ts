import type { AgeGrid } from "./ages.js";
import type { Sex } from "./sex.js";

export const MEASURES = ["DEATHS", "EXPOSURE", "POPULATION", "RATE"] as const;
export type Measure = (typeof MEASURES)[number];

export const COUNT_DATES = ["YEAR_START", "MID_YEAR", "YEAR_END"] as const;
export type CountDate = (typeof COUNT_DATES)[number];

/** What a series is of. A revision of a population holds at most one series for each of these. */
export interface SeriesIdentity {
  readonly sex: Sex;
  readonly year: number;
  readonly measure: Measure;
  /** The day that a population count refers to; null for the other measures. */
  readonly countDate: CountDate | null;
}

/** One measure by age, exactly as it was imported. */
export interface Series extends SeriesIdentity, AgeGrid {
  /** NaN marks a missing cell. */
  readonly values: readonly number[];
  /** The count whose age was not recorded. */
  readonly unknownAge: number;
  /** The figures come from a model, not from registration. */
  readonly modelled: boolean;
}

export function seriesKey({ sex, year, measure, countDate }: SeriesIdentity): string {
  return `${sex} ${year} ${measure} ${countDate ?? ""}`;
}
