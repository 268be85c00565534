import { INFANT_SHARE } from "./regroup.js";

/** The yearly rise of adult log death rates. */
const ADULT = { fromAge: 30, slope: 0.09 };

/** Roughly one over life expectancy: the yearly fall in the years that a cohort has left. */
const fallAt = (age: number): number => 0.05 * Math.exp(0.063 * (age - 65));

/** The mean of a figure over the single ages of an interval, weighted by their usual share of the years lost in it. */
export function meanOverAges(valueAt: (age: number) => number, age: number, width: number | null): number {
  const first = valueAt(age);
  if (width === null || width === 1) return first;
  let [gap, total] = [0, age === 0 ? (INFANT_SHARE / (1 - INFANT_SHARE)) * Math.min(4, width - 1) : 1];
  for (let later = age + 1, weight = 1; later < age + width; later++) {
    if (later > ADULT.fromAge) weight *= Math.exp(ADULT.slope - fallAt(later));
    gap += weight * (valueAt(later) - first);
    total += weight;
  }
  return first + gap / total;
}
