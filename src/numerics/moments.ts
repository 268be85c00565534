import { mean, sum } from "./arrays.js";

/** The mean and the standard deviation, with the divisor n. */
export function momentsOf(values: Float64Array): { mean: number; deviation: number } {
  let total = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const offset = values[i] - values[0];
    total += offset;
    squares += offset * offset;
  }
  const shift = total / values.length;
  return { mean: values[0] + shift, deviation: Math.sqrt(Math.max(0, squares / values.length - shift * shift)) };
}

/** The variance, with the divisor n - 1. */
export function sampleVariance(values: readonly number[]): number {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1);
}
