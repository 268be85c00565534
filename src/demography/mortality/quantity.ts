import chiSquareQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import { attempt, orNull, Problem, within } from "../../common/problem.js";
import type { Interval } from "../../numerics/intervals.js";
import { HIGHEST_AGE, intervalHolding } from "../core/ages.js";
import { type AnnuityTerms, annuityValue, checkAnnuity } from "../life-table/annuities.js";
import { cohortLifeTable, type PeriodTables } from "../life-table/cohort.js";
import type { Conventions } from "../life-table/conventions.js";
import { samplingInterval } from "../life-table/sampling-error.js";
import { LAST_SINGLE_AGE } from "../life-table/standard-curve.js";
import { checkCovers, lifeExpectancyAt } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";
import type { Mortality, TableMeasure } from "./mortality.js";

/** A year's own rates, or those that people who are `age` in that year go on to meet. */
export type Basis = "PERIOD" | "COHORT";

/** A figure that a mortality has in every year. Plain JSON. */
export type Quantity =
  | { readonly kind: "DEATH_RATE"; readonly age: number; readonly basis?: "PERIOD" }
  | { readonly kind: "LIFE_EXPECTANCY"; readonly age: number; readonly basis: Basis }
  | {
      readonly kind: "ANNUITY";
      readonly age: number;
      readonly basis: Basis;
      readonly terms: Omit<AnnuityTerms, "age">;
    };

export interface QuantityQuery {
  readonly quantity: Quantity;
  readonly years: readonly number[];
  readonly conventions: Conventions;
}

export function checkQuantity(quantity: Quantity): void {
  const { age, basis } = quantity;
  const highest = basis === "COHORT" ? LAST_SINGLE_AGE : HIGHEST_AGE;
  const path = quantity.kind === "ANNUITY" ? ["terms"] : [];
  if (age < 0 || age > highest) {
    throw new Problem("AGE_OUT_OF_RANGE", `The age is ${age}; it must be from 0 to ${highest}.`, {
      field: [...path, "age"],
    });
  }
  if (quantity.kind === "ANNUITY") within(path, () => checkAnnuity({ ...quantity.terms, age }));
}

export function measureOf(quantity: Quantity): TableMeasure {
  const { age } = quantity;
  if (quantity.kind === "LIFE_EXPECTANCY") return (table) => lifeExpectancyAt(table, age);
  if (quantity.kind === "DEATH_RATE") return (table) => table.mx[rowHolding(table, age)];
  const terms = { ...quantity.terms, age };
  return (table) => annuityValue(table, terms);
}

/**
 * The quantity in each year; null where the data cannot give it. If no year can, the error of the likeliest year is
 * thrown.
 */
export function centralValues(
  mortality: Mortality,
  { quantity, years, conventions }: QuantityQuery,
): (number | null)[] {
  const { age, basis } = quantity;
  const measure = measureOf(quantity);
  const periods = memoizeTables(mortality);
  const tableOf = (year: number): LifeTable =>
    basis === "COHORT"
      ? cohortLifeTable(periods, { birthYear: year - age, fromAge: age }, conventions)
      : mortality.lifeTable(year, conventions);
  const results = years.map((year) => attempt(() => measure(tableOf(year))));
  const problems = results.filter((result) => result instanceof Problem);
  if (problems.length === results.length && problems.length > 0)
    throw problems[basis === "COHORT" ? 0 : problems.length - 1];
  return results.map(orNull);
}

/** The uncertainty of an observed year's figure, which comes from its counts. Null where there is no formula for it. */
export function samplingIntervalOf(quantity: Quantity, table: LifeTable, level: number): Interval | null {
  if (quantity.kind === "LIFE_EXPECTANCY") return samplingInterval(table, quantity.age, level);
  const row = rowHolding(table, quantity.age);
  const deaths = table.deaths?.[row] ?? 0;
  if (quantity.kind !== "DEATH_RATE" || !(deaths > 0) || table.ages[row] >= table.method.closure.fromAge) return null;
  // Garwood's (1936) exact limits for a Poisson count.
  const limit = (probability: number, count: number): number =>
    (table.mx[row] * chiSquareQuantile(probability, 2 * count)) / (2 * deaths);
  return { lower: limit((1 - level) / 2, deaths), upper: limit((1 + level) / 2, deaths + 1) };
}

function rowHolding(table: LifeTable, age: number): number {
  if (age < table.ages[0]) checkCovers(table, age);
  return intervalHolding(table, age);
}

/**
 * Memoizes period tables by year, as neighbouring cohorts share nearly all of theirs. Use it with one set of
 * conventions.
 */
export function memoizeTables(mortality: Mortality): PeriodTables {
  const tables = new Map<number, LifeTable>();
  return {
    allYears: mortality.allYears,
    lifeTable(year, conventions) {
      const table = tables.get(year) ?? mortality.lifeTable(year, conventions);
      tables.set(year, table);
      return table;
    },
  };
}
