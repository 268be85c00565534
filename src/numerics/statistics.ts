import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { sampleQuantiles } from "./intervals.js";

export type Tail = "UPPER" | "LOWER";

/**
 * What is asked of an uncertain value. The answer is a list: the two limits, the quantiles, or the value at risk and
 * the mean of what lies beyond it.
 */
export type Statistic =
  | { readonly kind: "INTERVAL"; readonly level: number }
  | { readonly kind: "QUANTILES"; readonly probabilities: readonly number[] }
  | { readonly kind: "RISK"; readonly level: number; readonly tail: Tail };

export function sampleStatistic(sample: Float64Array, statistic: Statistic): number[] {
  const quantiles = sampleQuantiles(sample, probabilitiesOf(statistic));
  if (statistic.kind !== "RISK") return quantiles;
  // Rockafellar and Uryasev's (2002) form, which is right when values tie.
  const [threshold] = quantiles;
  const sign = signOf(statistic.tail);
  let excess = 0;
  for (let i = 0; i < sample.length; i++) excess += Math.max(0, sign * (sample[i] - threshold));
  return [threshold, threshold + (sign * excess) / Math.max(1, sample.length * (1 - statistic.level))];
}

export function normalStatistic(mean: number, deviation: number, statistic: Statistic): number[] {
  const scores = probabilitiesOf(statistic).map((probability) => normalQuantile(probability, 0, 1));
  if (statistic.kind === "RISK") {
    const density = Math.exp(-(scores[0] ** 2) / 2) / Math.sqrt(2 * Math.PI);
    scores.push((signOf(statistic.tail) * density) / (1 - statistic.level));
  }
  return scores.map((score) => mean + score * deviation);
}

export function probabilitiesOf(statistic: Statistic): readonly number[] {
  if (statistic.kind === "QUANTILES") return statistic.probabilities;
  const { level } = statistic;
  if (statistic.kind === "INTERVAL") return [(1 - level) / 2, (1 + level) / 2];
  return [statistic.tail === "UPPER" ? level : 1 - level];
}

function signOf(tail: Tail): number {
  return tail === "UPPER" ? 1 : -1;
}
