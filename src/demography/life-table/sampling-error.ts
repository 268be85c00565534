import { last, sum } from "../../numerics/arrays.js";
import { type Interval, type SkewedError, skewedInterval } from "../../numerics/intervals.js";
import { intervalHolding } from "../core/ages.js";
import { longestExpectancy } from "./plausibility.js";
import { smoothedExpectancyError } from "./smoothing/errors.js";
import { checkCovers, lifeExpectancyAt } from "./survival.js";
import type { LifeTable } from "./table.js";

/**
 * Chiang's standard error of life expectancy, with the open interval's term `e² / D` of Silcocks and others (2001).
 * Ages on a fitted curve count as one open interval. A smoothed table has its fit's, with a skew. Null without counts.
 * `countedShare` gives the share of the years after an age that count.
 */
export function lifeExpectancyError(
  table: LifeTable,
  age: number,
  countedShare = (_from: number): number => 1,
): SkewedError | null {
  const { ages, qx, ax, ex, deaths } = table;
  if (table.posterior) {
    const { error, skew } = smoothedExpectancyError(table, table.posterior, age);
    return { error: countedShare(age) * error, skew };
  }
  if (!deaths) return null;
  const first = intervalHolding(table, age);
  const tailAge = Math.max(age, Math.min(table.method.closure.fromAge, last(ages)));
  const lastWithDeaths = deaths.findLastIndex((count) => count > 0);
  if (lastWithDeaths < first) return null;
  const tail = Math.min(intervalHolding(table, tailAge), lastWithDeaths);

  let variance = (countedShare(ages[tail]) * ex[tail]) ** 2 / sum(deaths.slice(tail).map((count) => count || 0));
  for (let i = tail - 1; i >= first; i--) {
    const yearsLost = countedShare(ages[i + 1]) * (ages[i + 1] - ages[i] - ax[i] + ex[i + 1]);
    const varianceOfQ = deaths[i] > 0 ? (qx[i] ** 2 * (1 - qx[i])) / deaths[i] : 0;
    variance = yearsLost ** 2 * varianceOfQ + (1 - qx[i]) ** 2 * variance;
  }
  return { error: Math.sqrt(variance) };
}

/** The observed deaths on which life expectancy at an age rests. Null without counts. */
export function deathsUsed(table: LifeTable, age: number): number | null {
  checkCovers(table, age);
  if (table.posterior)
    return sum(table.posterior.cells.map(({ end, deaths }) => ((end ?? Infinity) > age ? deaths : 0)));
  return table.deaths && sum(table.deaths.slice(intervalHolding(table, age)).map((count) => count || 0));
}

/** The interval of life expectancy at an age, from `lifeExpectancyError`. Null without counts. */
export function samplingInterval(table: LifeTable, age: number, level: number): Interval | null {
  const expectancy = lifeExpectancyAt(table, age);
  const error = lifeExpectancyError(table, age);
  if (!error) return null;
  return possibleLimits(skewedInterval(expectancy, error, level), expectancy, age);
}

/** Cuts the limits of an expectancy to what a population could have. On a handful of deaths they run past that. */
export function possibleLimits({ lower, upper }: Interval, expectancy: number, age: number): Interval {
  const longest = longestExpectancy(age);
  return { lower: Math.max(0, lower), upper: expectancy < longest ? Math.min(upper, longest) : upper };
}
