import { dot, sum } from "../../../../numerics/arrays.js";
import type { Level } from "../../outlier-years.js";
import { combine, type Experience, expectedDeaths, type Rows } from "../improvement-rates/experience.js";

/** Gives each year's age-standardised level of mortality, for any weights of the ages. The sexes are pooled. */
export function levelsOf(
  sexes: readonly Experience[],
  years: readonly number[],
): (weightAt: (age: number) => number) => Level[] {
  const [deaths, expected] = [sexes.flatMap((sex) => sex.deaths), sexes.flatMap(expectedDeaths)];
  return (weightAt) => {
    const weights = sexes.flatMap(({ grid }) => grid.ages.map(weightAt));
    const total = (rows: Rows, power = 1): Float64Array =>
      combine(
        rows,
        weights.map((weight) => weight ** power),
      );
    const [actual, usual, variance] = [total(deaths), total(expected), total(deaths, 2)];
    return years.flatMap((year, t) =>
      actual[t] > 0 ? { year, value: Math.log(actual[t] / usual[t]), noise: variance[t] / actual[t] ** 2 } : [],
    );
  };
}

/** Weighs a death as the years that it falls short of 80, plus five. The level then moves much as life expectancy does. */
export const byYearsLost = (age: number): number => Math.max(0, 80 - age) + 5;

/** Changes are taken over this many years, so that a hard winter counts for little. Their weight halves with age. */
const CHANGES = { span: 4, halfLife: 20 };
/** A calm country's yearly step, and how many changes that counts for. */
const USUAL = { step: 0.01, weight: 3 };

/** The standard deviation of a level's yearly step, beyond its drift and sampling noise. */
export function roughnessOf(levels: readonly Level[], origin: number, shareOf: (year: number) => number): number {
  const changes = levels.flatMap((from) => {
    const to = levels.find(({ year }) => year >= from.year + CHANGES.span);
    if (!to) return [];
    const span = to.year - from.year;
    const noise = (from.noise + to.noise) / span;
    // A change that is mostly sampling noise says little.
    const precision = 1 / (1 + noise / (2 * USUAL.step) ** 2) ** 2;
    const weight = shareOf(from.year) * shareOf(to.year) * precision * 0.5 ** ((origin - to.year) / CHANGES.halfLife);
    return { span, noise, weight, slope: (to.value - from.value) / span };
  });
  const weights = changes.map(({ weight }) => weight);
  const weighted = (value: (change: (typeof changes)[number]) => number): number => dot(weights, changes.map(value));
  const drift = weighted(({ slope }) => slope) / sum(weights) || 0;
  const squares = weighted(({ slope, span, noise }) => (slope - drift) ** 2 * span - noise);
  return Math.sqrt((USUAL.weight * USUAL.step ** 2 + Math.max(0, squares)) / (USUAL.weight + sum(weights)));
}
