import { clamp } from "./arrays.js";
import { solveByCholesky } from "./cholesky.js";
import { type Box, type Objective, type Quadratic, quadraticByDifferences } from "./quadratic.js";

export interface MinimiseOptions {
  /** Default: unbounded. The objective is never called outside the bounds. */
  readonly lower?: readonly number[];
  readonly upper?: readonly number[];
  /** Default: finite differences, which suit parameters of about unit size. */
  readonly quadratic?: (point: readonly number[]) => Quadratic;
  readonly maxIterations?: number;
}

export interface Minimum {
  readonly point: readonly number[];
  readonly value: number;
  /** The point is a local minimum within the bounds. Otherwise it is only the best one reached. */
  readonly converged: boolean;
  readonly iterations: number;
}

/** The search ends when a Newton step promises less than this share of the value. */
const TOLERANCE = 1e-11;
/** A predicted gain below this share can be lost in rounding, so a search that fails to get it has still converged. */
const NOISE = 1e-7;
const DAMPING = { least: 1e-10, first: 1e-4, most: 1e12 };

/**
 * A local minimum of a smooth function of a few parameters, by Newton steps with Marquardt's damping, projected on the
 * bounds. The objective may be NaN or infinite where it is undefined.
 */
export function minimise(objective: Objective, start: readonly number[], options: MinimiseOptions = {}): Minimum {
  const { lower = start.map(() => -Infinity), upper = start.map(() => Infinity), maxIterations = 200 } = options;
  const box = { lower, upper };
  const quadraticAt = options.quadratic ?? ((at: readonly number[]) => quadraticByDifferences(objective, at, box));
  let point = start.map((each, i) => clamp(each, lower[i], upper[i]));
  let value = objective(point);
  let damping = DAMPING.first;

  for (let iterations = 0; iterations < maxIterations; iterations++) {
    const quadratic = Number.isFinite(value) ? quadraticAt(point) : null;
    if (!quadratic) return { point, value, converged: false, iterations };
    const free = freeParameters(point, quadratic, box);
    const promised = promisedGain(quadratic, free);
    if (promised <= TOLERANCE * (Math.abs(value) + TOLERANCE)) return { point, value, converged: true, iterations };

    for (; ; damping *= 5) {
      if (damping > DAMPING.most) {
        return { point, value, converged: promised <= NOISE * (Math.abs(value) + 1), iterations };
      }
      const step = newtonStep(quadratic, free, damping);
      if (!step) continue;
      const next = point.map((each, i) => clamp(each + step[i], lower[i], upper[i]));
      const reached = objective(next);
      if (!(reached < value && Number.isFinite(reached))) continue;
      [point, value, damping] = [next, reached, Math.max(DAMPING.least, damping / 10)];
      break;
    }
  }
  return { point, value, converged: false, iterations: maxIterations };
}

/** The lowest of the minima reached from several starts. Among equals, one that converged. */
export function minimiseFromEach(
  objective: Objective,
  starts: readonly (readonly number[])[],
  options: MinimiseOptions = {},
): Minimum {
  const rank = ({ value, converged }: Minimum): number =>
    Number.isFinite(value) ? value - (converged ? NOISE * Math.abs(value) : 0) : Infinity;
  const minima = starts.map((start) => minimise(objective, start, options));
  return minima.reduce((best, each) => (rank(each) < rank(best) ? each : best));
}

/** The parameters that may move: those with a gradient that does not press them against a bound. */
function freeParameters(point: readonly number[], { gradient }: Quadratic, { lower, upper }: Box): number[] {
  const isFree = (i: number): boolean =>
    gradient[i] !== 0 && !(gradient[i] > 0 ? point[i] <= lower[i] : point[i] >= upper[i]);
  return point.map((_, i) => i).filter(isFree);
}

/**
 * The fall in the objective that a nearly undamped Newton step predicts. Infinite where the function curves downwards.
 */
function promisedGain(quadratic: Quadratic, free: readonly number[]): number {
  const step = newtonStep(quadratic, free, DAMPING.least) ?? newtonStep(quadratic, free, DAMPING.first);
  return step ? -free.reduce((total, i) => total + step[i] * quadratic.gradient[i], 0) / 2 : Infinity;
}

/** Solves `(H + damping |diag H|) step = -gradient` by Cholesky's method. Null unless that matrix is positive definite. */
function newtonStep({ gradient, hessian }: Quadratic, free: readonly number[], damping: number): number[] | null {
  const size = free.length;
  const matrix = new Float64Array(size * size);
  free.forEach((parameter, i) => {
    for (let j = 0; j <= i; j++) matrix[i * size + j] = hessian[parameter][free[j]];
    matrix[i * size + i] += damping * (Math.abs(hessian[parameter][parameter]) || Math.abs(gradient[parameter]));
  });
  const solved = solveByCholesky(matrix, new Float64Array(free.map((parameter) => -gradient[parameter])));
  if (!solved) return null;
  const step = gradient.map(() => 0);
  free.forEach((parameter, i) => {
    step[parameter] = solved[i];
  });
  return step.every(Number.isFinite) ? step : null;
}
