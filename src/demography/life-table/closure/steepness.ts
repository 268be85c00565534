import { clamp, last, mean, sum } from "../../../numerics/arrays.js";
import { crudeRateFrom, riseOf } from "../standard-curve.js";
import type { CompleteRates } from "../table.js";

// The constants were chosen for the gain from lower mortality, on 28 countries' regrouped single ages and on Gompertz
// and Kannisto hazards.

/** How far the closed ages are followed. Before 75 they say less about the ages at which most people die. */
const weightAt = (openAge: number): number => clamp(0.3 + 0.05 * (openAge - 65), 0, 0.8);
/** How much of a bend at the open age goes on. Mortality stops accelerating in the late eighties. */
const bendAt = (openAge: number): number => clamp((87.5 - openAge) / 25, 0, 0.5);
/** With this many deaths in five years of age, their noise equals the spread between populations. */
const HALF_WEIGHT_DEATHS = 100;
const LOG_STEEPNESS = { lowest: -0.5, highest: 0.3 };
const STEP = 0.01;

/**
 * How much faster than the standard curve mortality rises in an open interval: 1 where the closed ages say nothing. The
 * curve is turned towards the last closed rates, so that it joins them. `level` keeps the open rate on the standard curve.
 */
export function steepnessOf(rates: CompleteRates, level: number): number {
  const openAge = last(rates.ages);
  const [near, far] = [spanBefore(rates, openAge), spanBefore(rates, openAge - 10)];
  if (!near || !far || near.age <= far.age) return 1;
  const rise = riseOf(level, openAge);
  const logRate = (shift: number, steepness: number): number =>
    Math.log(crudeRateFrom(level + shift, openAge, 0, (steepness * rise) / riseOf(level + shift, openAge)));
  // Curves of the same open rate cross about this many years into the interval.
  const pivot = (logRate(0, 1 + STEP) - logRate(0, 1)) / (logRate(STEP, 1) - logRate(0, 1)) / rise;
  const joining = (level + pivot * rise - near.logit) / (openAge + 0.5 + pivot - near.age);
  const before = (near.logit - far.logit) / (near.age - far.age);
  if (!(joining > 0 && before > 0)) return 1;
  const logSteepness = Math.log(joining / rise) + bendAt(openAge) * Math.log(joining / before);
  const credibility = 1 / (1 + HALF_WEIGHT_DEATHS / Math.min(near.deaths, far.deaths));
  return Math.exp(credibility * clamp(weightAt(openAge) * logSteepness, LOG_STEEPNESS.lowest, LOG_STEEPNESS.highest));
}

/** The mean age and logit rate of the intervals that hold the five years before an age. Null unless all have a logit. */
function spanBefore(
  { ages, mx, deaths }: CompleteRates,
  end: number,
): { age: number; logit: number; deaths: number } | null {
  const held = [...ages.keys()].filter((i) => ages[i] < end && ages[i + 1] > end - 5);
  if (held.length === 0 || !held.every((i) => mx[i] > 0 && mx[i] < 1)) return null;
  return {
    age: mean(held.map((i) => (ages[i] + ages[i + 1]) / 2)),
    logit: mean(held.map((i) => Math.log(mx[i] / (1 - mx[i])))),
    deaths: deaths ? sum(held.map((i) => deaths[i])) : Infinity,
  };
}
