import { clamp } from "./arrays.js";

export type Objective = (point: readonly number[]) => number;

export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** A function's slope and curvature at a point. */
export interface Quadratic {
  readonly gradient: readonly number[];
  readonly hessian: readonly (readonly number[])[];
}

/**
 * The step sizes of the finite differences. The finer ones are tried near the edge of where the function is defined.
 */
const SPACINGS = [1e-4, 1e-6, 1e-8];

/** Null where the function is not finite all around the point. */
export function quadraticByDifferences(f: Objective, point: readonly number[], box: Box): Quadratic | null {
  for (const spacing of SPACINGS) {
    const quadratic = centralDifferences(f, point, box, spacing);
    if (quadratic.gradient.every(Number.isFinite)) return quadratic;
  }
  return null;
}

/** At a bound the stencil is moved inside, and the curvature carries its slope back to the point. */
function centralDifferences(f: Objective, point: readonly number[], box: Box, spacing: number): Quadratic {
  const { lower, upper } = box;
  const steps = point.map((each, i) => Math.min(spacing * Math.max(1, Math.abs(each)), (upper[i] - lower[i]) / 2));
  const centre = point.map((each, i) => clamp(each, lower[i] + steps[i], upper[i] - steps[i]));
  const moved = (sign: number, ...axes: number[]): number =>
    f(centre.map((each, i) => (axes.includes(i) ? clamp(each + sign * steps[i], lower[i], upper[i]) : each)));

  const middle = f(centre);
  const [above, below] = [1, -1].map((sign) => centre.map((_, i) => moved(sign, i)));
  const bends = centre.map((_, i) => above[i] + below[i] - 2 * middle);
  const hessian = centre.map(() => centre.map(() => 0));
  const movable = centre.map((_, i) => i).filter((i) => steps[i] > 0);
  for (const i of movable) {
    hessian[i][i] = bends[i] / steps[i] ** 2;
    for (const j of movable.filter((each) => each < i)) {
      const joint = moved(1, i, j) + moved(-1, i, j) - 2 * middle;
      hessian[i][j] = hessian[j][i] = (joint - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
    }
  }
  const gradient = hessian.map((row, i) =>
    row.reduce(
      (slope, curvature, j) => slope + curvature * (point[j] - centre[j]),
      steps[i] > 0 ? (above[i] - below[i]) / (2 * steps[i]) : 0,
    ),
  );
  return { gradient, hessian };
}
