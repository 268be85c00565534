import { Problem } from "../../common/problem.js";
import { clamp, last } from "../../numerics/arrays.js";
import { unabridged } from "./abridge.js";
import type { Contract } from "./annuities.js";
import { endsFlat } from "./closure/completion.js";
import { lifeExpectancyAt } from "./survival.js";
import type { LifeTable } from "./table.js";

// The one check that keeps impossible figures from leaving the server. Plausibility, a stricter test, only warns.

/** No population's mean age at death comes near this, whatever a forecast or a scenario does to its rates. */
const HIGHEST_MEAN_AGE = 120;
/** Nor does anyone's life expectancy come near this at the ages where that bound would be lower. */
const LONGEST_AT_ANY_AGE = 25;

/** The longest life expectancy at an age that Graunt will give. */
export function longestPossible(age: number): number {
  return Math.max(LONGEST_AT_ANY_AGE, HIGHEST_MEAN_AGE - age);
}

/** The shortest that a forecast's limit may be: 17 years at birth and 4 at 65. A disaster's own table may be shorter. */
export function shortestForecast(age: number): number {
  return Math.max(0, (85 - age) / 5);
}

/** Refuses a figure that needs rates beyond the age at which a table stops. */
export function checkReaches({ method: { closure } }: LifeTable, age: number): void {
  if (closure.stopsAt === undefined || age <= closure.stopsAt) return;
  const message = `The rates stop at age ${closure.stopsAt}, before old age, so they give no figure for later life. Add older ages, or ask for probabilities or a term that ends by ${closure.stopsAt}.`;
  throw new Problem("STOPS_BEFORE_OLD_AGE", message);
}

/**
 * Refuses any figure for the whole of life from an age, if the table stops short or its life expectancy there is
 * impossible. A constant hazard and a cause acting alone are not meant to be human, and a first edition keeps its figures.
 */
export function checkWholeLife(shown: LifeTable, age: number): void {
  const table = unabridged(shown);
  checkReaches(table, Infinity);
  const from = clamp(age, table.ages[0], last(table.ages));
  const years = lifeExpectancyAt(table, from);
  if (years <= longestPossible(from) || !isJudged(table)) return;
  const message = `Life expectancy at ${from} would be ${years.toFixed(0)} years, which no population can have. The rates are too low in old age: check that the deaths are complete and of all causes, pool years or areas, or use a milder adjustment or the recommended forecast.`;
  throw new Problem("IMPOSSIBLE_FIGURE", message);
}

/** `checkWholeLife` at every age, for the columns Tx and ex. */
export function checkEveryAge(table: LifeTable): void {
  checkReaches(table, Infinity);
  const age = table.ages.find((each, i) => table.ex[i] > longestPossible(each));
  if (age !== undefined) checkWholeLife(table, age);
}

/** The check for a contract: a term must end within the table, and one for life needs a possible life expectancy. */
export function checkContractFits(table: LifeTable, contract: Contract): void {
  const { age, deferral = 0, term } = contract;
  if (term === undefined) checkWholeLife(table, age);
  else checkReaches(table, age + deferral + term);
}

/** Whether a table is held to the limits of human life. */
export function isJudged({ method, mx }: LifeTable): boolean {
  return method.edition > 1 && !method.isOfOneCause && !endsFlat(mx);
}
