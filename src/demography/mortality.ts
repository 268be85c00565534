import type { Conventions } from "./life-table/conventions.js";
import type { LifeTable } from "./life-table/table.js";
import type { Sex } from "./sex.js";

export type TableMeasure = (table: LifeTable) => number;

/** Death rates by age and year: observed, forecast or adjusted. Analyses are written once, against this. */
export interface Mortality {
  readonly sex: Sex;
  /** Its own years. A forecast's are the projected ones. */
  readonly years: readonly number[];
  /** Every year that it answers for. A forecast adds the observed years up to its origin. */
  readonly allYears: readonly number[];
  lifeTable(year: number, conventions: Conventions): LifeTable;
  /** A measure of the year's table on each simulated path; null for a year that is not simulated. */
  simulate(year: number, conventions: Conventions, measure: TableMeasure): Float64Array | null;
}
