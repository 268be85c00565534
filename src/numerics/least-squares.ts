import { Problem } from "../common/problem.js";
import { dot } from "./arrays.js";
import { solveByCholesky } from "./cholesky.js";

/** Keeps the normal equations solvable when the columns are dependent. */
const RIDGE = 1e-13;

/** Ordinary least squares: the coefficients of the columns whose sum comes closest to `values`. Throws if there are none. */
export function regress(columns: readonly ArrayLike<number>[], values: ArrayLike<number>): number[] {
  const normal = Float64Array.from(
    columns.flatMap((row, i) =>
      columns.map((column, j) => (i === j ? dot(row, row) * (1 + RIDGE) || 1 : dot(row, column))),
    ),
  );
  const solution = solveByCholesky(
    normal,
    Float64Array.from(columns, (column) => dot(column, values)),
  );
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
