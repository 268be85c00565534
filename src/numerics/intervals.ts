import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { clamp } from "./arrays.js";

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export function normalInterval(centre: number, standardError: number, level: number): Interval {
  const margin = normalQuantile((1 + level) / 2, 0, 1) * standardError;
  return { lower: centre - margin, upper: centre + margin };
}

/** A standard error, with the third derivative of the log-likelihood on its scale. */
export interface SkewedError {
  readonly error: number;
  /** Default: 0. */
  readonly skew?: number;
}

/** The limits of the likelihood ratio, to second order: the normal ones, moved towards the longer tail. */
export function skewedInterval(centre: number, { error, skew = 0 }: SkewedError, level: number): Interval {
  const z = normalQuantile((1 + level) / 2, 0, 1);
  // The shift is bounded, since at extreme levels it would overtake z.
  const shift = clamp((skew * z * z) / 6, -z / 2, z / 2);
  return { lower: centre + (shift - z) * error, upper: centre + (shift + z) * error };
}

/** The central share `level` of a sample. */
export function sampleInterval(sample: Float64Array, level: number): Interval {
  const [lower, upper] = sampleQuantiles(sample, [(1 - level) / 2, (1 + level) / 2]);
  return { lower, upper };
}

/** Definition 7 of Hyndman and Fan (1996), R's default. */
export function quantileOfSorted(sorted: Float64Array, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/** Beyond this many quantiles, one sort is quicker than a selection for each. */
const MOST_SELECTED = 4;

export function sampleQuantiles(sample: Float64Array, probabilities: readonly number[]): number[] {
  const values = sample.slice();
  if (probabilities.length > MOST_SELECTED) values.sort();
  return probabilities.map((probability) => {
    if (probabilities.length <= MOST_SELECTED) {
      const position = probability * (values.length - 1);
      const [below, above] = [Math.floor(position), Math.ceil(position)];
      // The second selection need only search the nearer end.
      if (probability < 0.5) select(select(values, above).subarray(0, above), below);
      else select(select(values, below).subarray(below + 1), 0);
    }
    return quantileOfSorted(values, probability);
  });
}

/** Moves the value of one rank to its sorted place, with none larger before it and none smaller after: Hoare (1961). */
function select(values: Float64Array, rank: number): Float64Array {
  let left = 0;
  let right = rank < values.length ? values.length - 1 : 0;
  while (left < right) {
    const pivot = values[rank];
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) left = i;
    if (rank < i) right = j;
  }
  return values;
}
