import { checkBetween } from "../../common/limits.js";
import { attempt, type Fault, Problem, within } from "../../common/problem.js";
import { checkRange, type Range } from "../../common/range.js";
import { dot, sequence, sum } from "../../numerics/arrays.js";
import { HIGHEST_AGE, intervalHolding } from "../core/ages.js";
import type { AgeStandard } from "../core/standards.js";
import { type AnnuityTerms, annuityValue, checkAnnuity } from "../life-table/annuities.js";
import { cohortLifeTable, type PeriodTables } from "../life-table/cohort.js";
import type { Conventions } from "../life-table/conventions.js";
import {
  checkContractFits,
  checkReaches,
  checkWholeLife,
  longestPossible,
  shortestForecast,
} from "../life-table/possible.js";
import { LAST_SINGLE_AGE } from "../life-table/standard-curve.js";
import { standardWeights } from "../life-table/standardised.js";
import { ageAtExpectancy, checkCovers, lifeExpectancyAt } from "../life-table/survival.js";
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
    }
  | (Ageless & { readonly kind: "STANDARDISED_RATE"; readonly standard: AgeStandard; readonly ages?: Range })
  | (Ageless & { readonly kind: "AGE_AT_EXPECTANCY"; readonly remaining: number });

/** A figure of a whole period table. */
interface Ageless {
  readonly age: 0;
  readonly basis?: "PERIOD";
}

export interface QuantityQuery {
  readonly quantity: Quantity;
  readonly years: readonly number[];
  readonly conventions: Conventions;
}

/** A death rate at which people would live for five weeks. */
const HIGHEST_RATE = 10;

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
  if (quantity.kind === "STANDARDISED_RATE") checkRange(quantity.ages, "ages");
  if (quantity.kind === "AGE_AT_EXPECTANCY") checkBetween(quantity.remaining, [1, 100], "remaining");
}

export function measureOf(quantity: Quantity): TableMeasure {
  const { age } = quantity;
  if (quantity.kind === "LIFE_EXPECTANCY") return (table) => lifeExpectancyAt(table, age);
  if (quantity.kind === "DEATH_RATE") return (table) => rateOfInterval(table, age);
  if (quantity.kind === "STANDARDISED_RATE")
    return (table) => dot(standardWeights(table, quantity.standard, quantity.ages), table.mx);
  if (quantity.kind === "AGE_AT_EXPECTANCY") return (table) => ageAtExpectancy(table, quantity.remaining);
  const terms = { ...quantity.terms, age };
  return (table) => annuityValue(table, terms);
}

/** The quantity in each year; null where the data cannot give it. If no year can, the likeliest year's error is thrown. */
export function centralValues(mortality: Mortality, query: QuantityQuery): (number | null)[] {
  return centralResults(mortality, query).map((result) => (typeof result === "number" ? result : null));
}

/** The same, with the reason in place of each null. */
export function centralResults(
  mortality: Mortality,
  { quantity, years, conventions }: QuantityQuery,
): (number | Fault)[] {
  const { age, basis } = quantity;
  const measure = measureOf(quantity);
  const periods = memoizeTables(mortality);
  const valueIn = (year: number): number => {
    const table =
      basis === "COHORT"
        ? cohortLifeTable(periods, { birthYear: year - age, fromAge: age }, conventions)
        : mortality.lifeTable(year, conventions);
    if (quantity.kind === "LIFE_EXPECTANCY" || quantity.kind === "AGE_AT_EXPECTANCY") checkWholeLife(table, age);
    else if (quantity.kind === "ANNUITY") checkContractFits(table, { ...quantity.terms, age });
    else checkReaches(table, age + 1);
    return measure(table);
  };
  const results = years.map((year) => attempt(() => valueIn(year)));
  const problems = results.filter((result) => result instanceof Problem);
  if (problems.length === results.length && problems.length > 0)
    throw problems[basis === "COHORT" ? 0 : problems.length - 1];
  return results.map((result) => (result instanceof Problem ? result.toFault() : result));
}

/** Refuses simulated limits or quantiles that no population can have. */
export function checkLimits(quantity: Quantity, limits: readonly number[], year: number): void {
  const impossible = limits.find((limit) => limit > highestPossible(quantity) || limit < lowestPossible(quantity));
  if (impossible === undefined) return;
  const message = `The interval of ${year} would reach ${Number(impossible.toPrecision(4))}, which no population can have: this model cannot tell the trend from chance or from shocks. Use the recommended forecast (leave models out), exclude shock years, or pool areas.`;
  throw new Problem("IMPOSSIBLE_FIGURE", message);
}

function lowestPossible({ kind, age }: Quantity): number {
  return kind === "LIFE_EXPECTANCY" ? shortestForecast(age) : -Infinity;
}

function highestPossible(quantity: Quantity): number {
  if (quantity.kind === "DEATH_RATE" || quantity.kind === "STANDARDISED_RATE") return HIGHEST_RATE;
  const years = longestPossible(quantity.age);
  if (quantity.kind !== "ANNUITY") return years;
  // An annuity is worth no more than a certain one for the longest life expectancy, unless interest is negative.
  const { interest, term = Infinity } = quantity.terms;
  if (interest < 0) return Infinity;
  return sum(sequence(0, Math.min(term, years)).map((year) => (1 + interest) ** -year));
}

/** The death rate of the interval that holds an age, as the table is shown. */
function rateOfInterval(table: LifeTable, age: number): number {
  const { completedFrom = Infinity } = table.method.closure;
  return age < completedFrom ? table.mx[rowHolding(table, age)] : 1 / lifeExpectancyAt(table, completedFrom);
}

/** The row of the interval that holds an age. Throws if the table starts after it. */
export function rowHolding(table: LifeTable, age: number): number {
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
