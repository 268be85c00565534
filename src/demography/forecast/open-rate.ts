import type { Warning } from "../../common/problem.js";
import { clamp, last } from "../../numerics/arrays.js";
import type { AgeGrid } from "../core/ages.js";
import { endsFlat } from "../life-table/closure/completion.js";
import { crudeRateFrom, LEVELS, levelWhere } from "../life-table/standard-curve.js";
import { hasLowOpenAge } from "../observed/open-counts.js";

const STEP = 1e-4;

/**
 * For a model that was fitted to a low open interval's own rate: turns a projected log rate of that interval into the
 * one that the same change gives when it acts on the ages within. As mortality falls the interval's members grow older,
 * so its rate falls ever more slowly, where the model's straight line would have life expectancy there grow without
 * bound. The two agree to first order at `start`, the model's first projected rates. Null where there is no such interval.
 */
export function openRateTranslation(
  grid: AgeGrid,
  start: readonly number[],
  growthFrom: (age: number) => number | null,
): ((logRate: number) => number) | null {
  if (!hasLowOpenAge(grid) || endsFlat(start.map(Math.exp))) return null;
  const openAge = last(grid.ages);
  const growth = growthFrom(openAge) ?? 0;
  const rateAt = (level: number): number => crudeRateFrom(level, openAge, growth);
  const level = levelWhere(rateAt, Math.exp(last(start)));
  if (level === null) return null;
  const response = Math.log(rateAt(level + STEP) / rateAt(level - STEP)) / (2 * STEP);
  return (logRate) =>
    Math.log(rateAt(clamp(level + (logRate - last(start)) / response, LEVELS.lowest + STEP, LEVELS.highest - STEP)));
}

export function openRateWarning({ ages }: AgeGrid): Warning {
  return {
    code: "OPEN_RATE_MODELLED",
    message: `The model is fitted to the one rate of ${last(ages)}+, which also moves as that group's members grow older or younger. A distant life expectancy may differ by a year or more from the one that single ages would give. The recommended forecast allows for this.`,
  };
}
