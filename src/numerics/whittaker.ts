import { mean } from "./arrays.js";

/**
 * The cap on the penalty, in units of the mean weight. The curve is straight by then, and more would round the weights
 * away.
 */
const LARGEST_PENALTY = 1e11;

/**
 * Solves `(W + penalty D'D) x = b`, where W holds the weights and D takes second differences: Whittaker (1923).
 * The matrix has five bands, so its Cholesky factors and each solution take linear time.
 */
export function whittakerSolver(weights: readonly number[], wanted: number): (b: readonly number[]) => number[] {
  const penalty = Math.min(wanted, LARGEST_PENALTY * mean(weights));
  const n = weights.length;
  const diagonal = [...weights];
  const [first, second] = [weights.map(() => 0), weights.map(() => 0)];
  for (let i = 0; i + 2 < n; i++) {
    diagonal[i] += penalty;
    diagonal[i + 1] += 4 * penalty;
    diagonal[i + 2] += penalty;
    first[i] -= 2 * penalty;
    first[i + 1] -= 2 * penalty;
    second[i] += penalty;
  }
  for (let i = 0; i + 1 < n; i++) {
    const [near, far] = [first[i], second[i]];
    first[i] /= diagonal[i];
    second[i] /= diagonal[i];
    diagonal[i + 1] -= near * first[i];
    first[i + 1] -= far * first[i];
    if (i + 2 < n) diagonal[i + 2] -= far * second[i];
  }

  return (b) => {
    const x = [...b, 0, 0];
    for (let i = 0; i < n; i++) {
      x[i + 1] -= first[i] * x[i];
      x[i + 2] -= second[i] * x[i];
    }
    for (let i = n - 1; i >= 0; i--) x[i] = x[i] / diagonal[i] - first[i] * x[i + 1] - second[i] * x[i + 2];
    return x.slice(0, n);
  };
}

/** The trace of the smoother: how many free parameters the smoothed curve is worth. */
export function effectiveParameters(weights: readonly number[], penalty: number): number {
  const solve = whittakerSolver(weights, penalty);
  return weights.reduce((trace, weight, i) => trace + solve(weights.map((_, j) => (j === i ? weight : 0)))[i], 0);
}
