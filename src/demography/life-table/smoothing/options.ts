import type { Fault, Warning } from "../../../common/problem.js";
import type { Spread } from "./offsets.js";

export type SmoothingMethod = "TOPALS" | "SHRINKAGE";

/** The schedule that an area is smoothed towards, by single age to 110+. */
export interface Standard {
  readonly ages: readonly number[];
  readonly mx: readonly number[];
  /** How its people are spread over the ages, which stands for an area's within its age groups. */
  readonly people: readonly number[];
  /** The years of life that the deaths at each age take. */
  readonly yearsLost: readonly number[];
  readonly Tx: readonly number[];
}

/** What the areas of one year are smoothed with. */
export interface SmoothingBasis {
  readonly standard: Standard;
  readonly spread: Spread;
  /** For the table's method: "smoothed by TOPALS on TR of 2019". */
  readonly description: string;
  readonly warnings: readonly Warning[];
}

export interface Smoothing {
  /** Default: `TOPALS`. */
  readonly method?: SmoothingMethod;
  /** The code of a population. Default: the parent. */
  readonly standard?: string;
  /** No option of the API: for each year asked for, what was made of the standard's data, or why nothing could be. */
  readonly bases?: Readonly<Record<number, SmoothingBasis | Fault>>;
}
