import { sum } from "../../../numerics/arrays.js";
import type { SkewedError } from "../../../numerics/intervals.js";
import { intervalHolding } from "../../core/ages.js";
import type { LifeTable } from "../table.js";
import { addAtAge, errorOfSum, KNOTS, type Posterior } from "./offsets.js";

/** The error of a smoothed table's life expectancy, by the delta method. */
export function smoothedExpectancyError(table: LifeTable, posterior: Posterior, age: number): SkewedError {
  const { ages, lx, dx, ex } = table;
  const first = intervalHolding(table, age);
  const weights = KNOTS.map(() => 0);
  for (let x = first; x < ages.length; x++) {
    addAtAge(weights, ages[x], (-(dx[x] / lx[first]) * (ex[x] + (ex[x + 1] ?? ex[x]))) / 2);
  }
  return errorOfSum(posterior, weights);
}

/** The error of the log of a smoothed table's death rate. */
export function smoothedLogRateError(posterior: Posterior, age: number): SkewedError {
  const weights = KNOTS.map(() => 0);
  addAtAge(weights, age, 1);
  return errorOfSum(posterior, weights);
}

/** The error of the log of a sum of a smoothed table's weighted rates, which `parts` holds. */
export function smoothedSumError({ ages }: LifeTable, posterior: Posterior, parts: readonly number[]): SkewedError {
  const weights = KNOTS.map(() => 0);
  for (const [x, part] of parts.entries()) addAtAge(weights, ages[x], part);
  const { error, skew } = errorOfSum(posterior, weights);
  return { error: error / sum(parts), skew };
}
