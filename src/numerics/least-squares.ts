import { Problem } from "../common/problem.js";
import { dot } from "./arrays.js";
import { solveByCholesky } from "./cholesky.js";

/** Keeps the normal equations solvable when the columns are dependent. */
const RIDGE = 1e-13;

/** Ordinary least squares: the coefficients of the columns whose sum comes closest to `values`. Throws if there are none. */
export function regress(columns: readonly ArrayLike<number>[], values: ArrayLike<number>): number[] {
  const count = columns.length;
  const normal = new Float64Array(count * count);
  const moments = new Float64Array(count);
  columns.forEach((row, i) => {
    for (let j = 0; j < i; j++) normal[i * count + j] = dot(row, columns[j]);
    normal[i * count + i] = dot(row, row) * (1 + RIDGE) || 1;
    moments[i] = dot(row, values);
  });
  const solution = solveByCholesky(normal, moments);
  if (solution?.every(Number.isFinite)) return [...solution];
  throw new Problem(
    "NOT_CONVERGED",
    "The fit has run away to values that are not finite. Fit more deaths, or a simpler family.",
  );
}

/** What a regression on the columns leaves of `values`. */
export function residuals(columns: readonly ArrayLike<number>[], values: readonly number[]): number[] {
  const coefficients = regress(columns, values);
  return values.map((value, i) => coefficients.reduce((rest, each, j) => rest - each * columns[j][i], value));
}
