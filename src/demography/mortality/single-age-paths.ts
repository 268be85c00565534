import type { Fault } from "../../common/problem.js";
import { sequence } from "../../numerics/arrays.js";
import { type AgeGrid, intervalHolding } from "../core/ages.js";
import type { Conventions } from "../life-table/conventions.js";
import { checkWholeLife } from "../life-table/possible.js";
import { onSingleAges, rateAtAge } from "../life-table/single-ages.js";
import { LAST_SINGLE_AGE } from "../life-table/standard-curve.js";
import type { LifeTable } from "../life-table/table.js";
import type { Mortality } from "./mortality.js";

/** A year's death rates by single age from 0 to 110+: the central ones, and those of each path. Younger ages than a table's have 0. */
export interface SingleAgeRates {
  readonly central: Float64Array;
  /** Empty in a year that is not simulated. */
  readonly paths: readonly Float64Array[];
  /** The share of their year that infants who die have lived. */
  readonly a0: number;
  readonly firstAge: number;
}

export function singleAgeRates(
  mortality: Mortality,
  year: number,
  conventions: Conventions,
  withPaths: boolean,
): SingleAgeRates {
  const table = mortality.lifeTable(year, conventions);
  checkWholeLife(table, 0);
  const single = onSingleAges(table);
  const central = Float64Array.from(sequence(0, LAST_SINGLE_AGE), (age) =>
    age < table.ages[0] ? 0 : rateAtAge(single, age),
  );
  const rowsOf = (grid: AgeGrid): number[] =>
    sequence(0, LAST_SINGLE_AGE).map((age) => Math.max(0, intervalHolding(grid, age)));
  const rows = rowsOf(table);
  // Splitting each path's groups anew would take most of the time, so a path moves the central rates by its own ratios.
  const ratesOf = (path: LifeTable): Float64Array => {
    const own = path.ages.length === table.ages.length ? rows : rowsOf(path);
    const rates = central.slice();
    for (let x = 0; x < rates.length; x++) if (rates[x] > 0) rates[x] *= path.mx[own[x]] / table.mx[rows[x]];
    return rates;
  };
  const paths = (withPaths && mortality.mapPaths?.(year, conventions, ratesOf)) || [];
  return { central, paths, a0: single.ages[0] === 0 ? single.ax[0] : 0.5, firstAge: table.ages[0] };
}

/** The probability of living through a year of age. */
export function survivalOf(rates: Float64Array, age: number, a0: number): number {
  const rate = rates[Math.min(age, LAST_SINGLE_AGE)];
  if (age >= LAST_SINGLE_AGE) return Math.exp(-rate);
  return Math.max(0, 1 - rate / (1 + (1 - (age === 0 ? a0 : 0.5)) * rate));
}

/** A figure by year: its central value or why it has none, and its value on each path where it has those. */
export interface PathSeries {
  readonly values: readonly (number | Fault)[];
  readonly samples: readonly (Float64Array | null)[];
}
