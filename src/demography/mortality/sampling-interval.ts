import chiSquareQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import { attempt, orNull } from "../../common/problem.js";
import { type Interval, skewedInterval } from "../../numerics/intervals.js";
import { samplingInterval } from "../life-table/sampling-error.js";
import { smoothedLogRateError } from "../life-table/smoothing/errors.js";
import { ageAtExpectancy } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";
import { type Quantity, rowHolding } from "./quantity.js";

/** The uncertainty of an observed year's figure, which comes from its counts. Null where there is no formula for it. */
export function samplingIntervalOf(quantity: Quantity, table: LifeTable, level: number): Interval | null {
  if (quantity.kind === "LIFE_EXPECTANCY") return samplingInterval(table, quantity.age, level);
  if (quantity.kind === "AGE_AT_EXPECTANCY") {
    // Life expectancy's own limits there, carried over by its slope with age.
    const age = ageAtExpectancy(table, quantity.remaining);
    const limits = samplingInterval(table, age, level);
    return (
      limits &&
      orNull(
        attempt(() => ({ lower: ageAtExpectancy(table, limits.upper), upper: ageAtExpectancy(table, limits.lower) })),
      )
    );
  }
  if (quantity.kind !== "DEATH_RATE") return null;
  const row = rowHolding(table, quantity.age);
  if (table.posterior) {
    const error = smoothedLogRateError(table.posterior, quantity.age);
    const { lower, upper } = skewedInterval(Math.log(table.mx[row]), error, level);
    return { lower: Math.exp(lower), upper: Math.exp(upper) };
  }
  const deaths = table.deaths?.[row] ?? 0;
  if (!(deaths > 0) || table.ages[row] >= table.method.closure.fromAge) return null;
  // Garwood's (1936) exact limits for a Poisson count.
  const limit = (probability: number, count: number): number =>
    (table.mx[row] * chiSquareQuantile(probability, 2 * count)) / (2 * deaths);
  return { lower: limit((1 - level) / 2, deaths), upper: limit((1 + level) / 2, deaths + 1) };
}
