import type { Warning } from "../../common/problem.js";
import { refinedAround } from "../../numerics/refine.js";
import { probabilitiesOf, type Statistic, sampleStatistic } from "../../numerics/statistics.js";
import type { Evaluated } from "../../numerics/surrogate.js";
import type { Sex } from "../core/sex.js";
import type { PeriodTables } from "../life-table/cohort.js";
import type { Conventions } from "../life-table/conventions.js";
import type { LifeTable } from "../life-table/table.js";

export type TableMeasure = (table: LifeTable) => number;

/** A figure on each simulated path. */
export interface Sample extends Evaluated {
  readonly warnings: readonly Warning[];
  /** Even its exact values are made from rates that a surrogate gave, as a cohort's are. */
  readonly restsOnSurrogate?: boolean;
}

/** Death rates by age and year: observed, forecast or adjusted. Analyses are written once, against this. */
export interface Mortality extends PeriodTables {
  readonly sex: Sex;
  /** Its own years. A forecast's are the projected ones. */
  readonly years: readonly number[];
  /**
   * A measure of the year's table on each simulated path; null for a year that is not simulated. The sample's `exactAt`
   * is valid only until the paths of another year are asked for.
   */
  simulate(year: number, conventions: Conventions, measure: TableMeasure): Sample | null;
  /** The year's tables on the same few of its paths, for figures that run through many years. Null as above. */
  mapPaths?<T>(year: number, conventions: Conventions, read: (table: LifeTable) => T): T[] | null;
  /** For one that adjusts another: that other, and what becomes of each of its tables. */
  readonly adjusts?: { readonly base: Mortality; apply(table: LifeTable, year: number): LifeTable };
  /** The person-years behind an age's future rate, where the paths are of the rate that will be observed. */
  futureExposure?(age: number): number | undefined;
}

/** A statistic of the simulated paths. Where a surrogate gave their figures, those that decide it are made exact first. */
export function statisticOf(sample: Sample, statistic: Statistic, { editions }: Conventions): number[] {
  return sampleStatistic(
    editions.intervals > 1 ? refinedAround(sample, probabilitiesOf(statistic)) : sample.values,
    statistic,
  );
}
