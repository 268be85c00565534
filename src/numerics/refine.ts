import { clamp, mean } from "./arrays.js";
import { sampleQuantiles } from "./intervals.js";
import { momentsOf } from "./moments.js";
import type { Evaluated } from "./surrogate.js";

// Distances are in units of half the way from a quantile to the median: for a normal 95% limit, one standard deviation.
/** The smallest unit, in standard deviations, for quantiles near the median. */
const SMALLEST_UNIT = 0.15;
/** The first window around a quantile, to either side. */
const FIRST_REACH = 0.008;
const WIDENING = 1.3;
/** This few points will do if their errors lie within `spread` of their mean. */
const FEW = { points: 6, spread: 0.015 };
/** Otherwise it takes this many, and more where some errors are large, since others may then be far larger. */
const ENOUGH = { points: 16, perLargestError: 300 };
/** The largest mean excess of the errors over the window's reach. It is lower where points are sparse, as one crossing then moves a quantile further. */
const OVERREACH = { most: 0.003, perDensity: 2e-5 };
/** The largest mean error that a narrower window may correct. */
const LARGEST_BIAS = 0.1;
/** The mean error corrects the values within this distance of the quantile. */
const CORRECTED_REACH = 0.5;

/**
 * Approximate values, corrected near some quantiles so that those quantiles are right. The points in a window around
 * each are evaluated exactly, and their mean error corrects the others nearby. The window widens until the errors that
 * are left could carry few points from outside it across the quantile.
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
  const errorsWithin = (points: readonly number[], quantile: number, distance: number): number[] => {
    const errors: number[] = [];
    for (const i of points) {
      if (Math.abs(approximate[i] - quantile) > distance) continue;
      if (!isExact[i]) values[i] = exactAt(i);
      isExact[i] = 1;
      errors.push(values[i] - approximate[i]);
    }
    return errors;
  };
  const [median, ...quantiles] = sampleQuantiles(approximate, [0.5, ...probabilities]);
  for (const quantile of quantiles) {
    const unit = clamp(Math.abs(quantile - median) / 2, SMALLEST_UNIT * deviation, deviation);
    const nearby = pointsWithin(approximate, quantile, CORRECTED_REACH * unit);
    for (let reach = FIRST_REACH; ; reach *= WIDENING) {
      const points = reach < CORRECTED_REACH ? nearby : pointsWithin(approximate, quantile, reach * unit);
      const errors = errorsWithin(points, quantile, reach * unit).map((error) => error / unit);
      if (errors.length === values.length) return values;
      if (!areSettled(errors, reach)) continue;
      // Each point takes the correction of its nearest quantile.
      const gap = Math.min(...quantiles.flatMap((other) => (other === quantile ? [] : Math.abs(other - quantile))));
      const bias = mean(errors) * unit;
      for (const i of nearby)
        if (!isExact[i] && Math.abs(approximate[i] - quantile) < gap / 2) values[i] = approximate[i] + bias;
      break;
    }
  }
  return values;
}

/** Whether a window is wide enough, judging by the errors within it. */
function areSettled(errors: readonly number[], reach: number): boolean {
  if (errors.length < FEW.points) return false;
  const bias = mean(errors);
  // A mean error that the window does not cover is a sign that the errors change with the values.
  if (Math.abs(bias) > Math.max(reach, LARGEST_BIAS)) return false;
  const sizes = errors.map((error) => Math.abs(error - bias));
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  if (errors.length < Math.max(ENOUGH.points, ENOUGH.perLargestError * largest)) return largest < FEW.spread;
  const density = errors.length / (2 * reach);
  return (
    mean(sizes.map((size) => Math.max(0, size - reach))) < Math.min(OVERREACH.most, OVERREACH.perDensity * density)
  );
}

function pointsWithin(values: Float64Array, centre: number, distance: number): number[] {
  const points: number[] = [];
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i] - centre) <= distance) points.push(i);
  return points;
}
