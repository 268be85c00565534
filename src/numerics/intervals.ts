import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export function normalInterval(centre: number, standardError: number, level: number): Interval {
  const margin = normalQuantile((1 + level) / 2, 0, 1) * standardError;
  return { lower: centre - margin, upper: centre + margin };
}

/** The central share `level` of a sample. */
export function sampleInterval(sample: Float64Array, level: number): Interval {
  const sorted = sample.toSorted();
  return { lower: quantileOfSorted(sorted, (1 - level) / 2), upper: quantileOfSorted(sorted, (1 + level) / 2) };
}

/** Definition 7 of Hyndman and Fan (1996), R's default. */
export function quantileOfSorted(sorted: Float64Array, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}
