import type { Sex } from "../core/sex.js";
import type { PeriodTables } from "../life-table/cohort.js";
import type { Conventions } from "../life-table/conventions.js";
import type { LifeTable } from "../life-table/table.js";

export type TableMeasure = (table: LifeTable) => number;

/** Death rates by age and year: observed, forecast or adjusted. Analyses are written once, against this. */
export interface Mortality extends PeriodTables {
  readonly sex: Sex;
  /** Its own years. A forecast's are the projected ones. */
  readonly years: readonly number[];
  /** A measure of the year's table on each simulated path; null for a year that is not simulated. */
  simulate(year: number, conventions: Conventions, measure: TableMeasure): Float64Array | null;
}
