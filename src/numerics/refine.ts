import { mean } from "./arrays.js";
import { sampleQuantiles } from "./intervals.js";
import { type Evaluated, momentsOf } from "./surrogate.js";

// Distances are in standard deviations of the values. A normal 95% interval is 3.92 of them wide.
/** The first window around a quantile, to either side. */
const FIRST_REACH = 0.008;
const FEWEST_POINTS = 5;
const WIDENING = 1.5;
/** Errors that lie within this of their mean are a local bias, which is corrected without evaluating further points. */
const SMOOTH_ERRORS = 0.035;
/** That correction is made this far from the quantile. */
const CORRECTED_REACH = 0.5;

/**
 * Approximate values, corrected near some quantiles so that those quantiles are right. The points around each are
 * evaluated exactly. Their errors either agree, and so give a correction, or the window widens until it reaches beyond
 * them, after which no other point is likely to cross the quantile.
 */
export function refinedAround(
  { values: approximate, exactAt }: Evaluated,
  probabilities: readonly number[],
): Float64Array {
  if (!exactAt) return approximate;
  const { deviation } = momentsOf(approximate);
  if (!(deviation > 0 && deviation < Infinity)) return approximate;
  const values = approximate.slice();
  const isExact = new Uint8Array(values.length);
  const errorsWithin = (quantile: number, reach: number): number[] => {
    const errors: number[] = [];
    for (let i = 0; i < values.length; i++) {
      if (Math.abs(approximate[i] - quantile) > reach * deviation) continue;
      if (!isExact[i]) values[i] = exactAt(i);
      isExact[i] = 1;
      errors.push((values[i] - approximate[i]) / deviation);
    }
    return errors;
  };

  const quantiles = sampleQuantiles(approximate, probabilities);
  for (const quantile of quantiles) {
    for (let reach = FIRST_REACH; ; reach *= WIDENING) {
      const errors = errorsWithin(quantile, reach);
      if (errors.length === values.length) return values;
      if (errors.length < FEWEST_POINTS) continue;
      if (errors.every((error) => Math.abs(error) < reach)) break;
      const bias = mean(errors);
      if (!errors.every((error) => Math.abs(error - bias) < SMOOTH_ERRORS)) continue;
      // Each point takes the correction of its nearest quantile.
      const gap = Math.min(
        ...quantiles.filter((other) => other !== quantile).map((other) => Math.abs(other - quantile)),
      );
      const corrected = Math.min(CORRECTED_REACH * deviation, gap / 2);
      for (let i = 0; i < values.length; i++) {
        if (!isExact[i] && Math.abs(approximate[i] - quantile) < corrected)
          values[i] = approximate[i] + bias * deviation;
      }
      break;
    }
  }
  return values;
}
