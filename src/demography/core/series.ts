import type { AgeGrid } from "./ages.js";
import { describeSex, type Sex } from "./sex.js";

export const MEASURES = ["DEATHS", "EXPOSURE", "POPULATION", "RATE", "BIRTHS"] as const;
export type Measure = (typeof MEASURES)[number];

export const COUNT_DATES = ["YEAR_START", "MID_YEAR", "YEAR_END", "CENSUS"] as const;
export type CountDate = (typeof COUNT_DATES)[number];

/** What a series is of. A revision of a population holds at most one series for each of these. */
export interface SeriesIdentity {
  readonly sex: Sex;
  readonly year: number;
  readonly measure: Measure;
  /** The day that a population count refers to; null for the other measures. */
  readonly countDate: CountDate | null;
  /** For deaths or rates of one cause: an ICD-10 code or range, or the data's own label. Null for all causes. */
  readonly cause?: string | null;
}

/** One measure by age, exactly as it was imported. Births have the one interval of age 0, and the sex of the child. */
export interface Series extends SeriesIdentity, AgeGrid {
  /** NaN marks a missing cell. */
  readonly values: readonly number[];
  /** The count whose age was not recorded. */
  readonly unknownAge: number;
  /** The figures come from a model, not from registration. */
  readonly modelled: boolean;
  /** The day of a `CENSUS` count, as "2000-10-22". */
  readonly countedOn?: string | null;
}

export function seriesKey({ sex, year, measure, countDate, cause }: SeriesIdentity): string {
  return `${sex} ${year} ${measure} ${countDate ?? ""} ${cause ?? ""}`;
}

/** What an import replaces as a whole: the all-cause series of a sex, year and measure, or all its causes together. */
export interface Slot extends Omit<SeriesIdentity, "cause"> {
  readonly byCause: boolean;
}

export interface FilledSlot extends Slot {
  readonly series: readonly Series[];
}

export function slotKey({ sex, year, measure, countDate, byCause }: Slot): string {
  return `${sex} ${year} ${measure} ${countDate ?? ""} ${byCause}`;
}

/** "female deaths by cause of 2019". */
export function describeSlot({ sex, year, measure, byCause }: Slot): string {
  const what = measure === "RATE" ? "rates" : measure.toLowerCase();
  return `${describeSex(sex)} ${what}${byCause ? " by cause" : ""} of ${year}`;
}
