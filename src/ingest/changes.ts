// How a series differs in size from another year's, or from the one that it replaces.
import type { Series } from "../demography/core/index.js";

/** In Poisson standard deviations. */
const LARGEST_CHANCE_CHANGE = 5;

/** The median ratio of two series' rates, over the ages at which both have one above zero. NaN if there are none. */
export function medianRateRatio(series: Series, other: Series): number {
  const ratios = series.ages.map((age, i) => series.values[i] / other.values[other.ages.indexOf(age)]);
  const usable = ratios.filter((ratio) => ratio > 0 && ratio < Infinity).sort((a, b) => a - b);
  return usable.at(usable.length >> 1) ?? NaN;
}

/** Whether two counts differ by no more than Poisson counts of one mean can. */
export function differByChance(one: number, other: number): boolean {
  return Math.abs(one - other) <= LARGEST_CHANCE_CHANGE * Math.sqrt(one + other);
}
