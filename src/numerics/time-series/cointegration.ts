// Johansen's (1991) error-correction model with one lagged change: Δk(t) = c + α β' k(t-1) + Γ Δk(t-1) + e.

import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix, solve } from "ml-matrix";
import { differences, dot, last, sequence, sum } from "../arrays.js";
import { regress, residuals } from "../least-squares.js";
import type { SeriesForecast, TimeSeries } from "./series.js";
import { type CriticalValues, type TestResult, testResult } from "./unit-roots.js";

type Rows = readonly (readonly number[])[];

/** Plain JSON. Every matrix has a row for each series. */
export interface Cointegration {
  readonly rank: number;
  readonly eigenvalues: readonly number[];
  /** The trace test that the rank is at most 0, 1 and so on. */
  readonly traceTests: readonly TestResult[];
  readonly alpha: Rows;
  /** Each column starts with 1. */
  readonly beta: Rows;
  readonly constant: readonly number[];
  readonly gamma: Rows;
  readonly covariance: Rows;
}

/** One series of such a system, as a model to forecast by. */
export interface ErrorCorrection {
  readonly method: "ERROR_CORRECTION";
  readonly system: Cointegration;
  readonly position: number;
  /** The last two values of each series. */
  readonly endings: Rows;
  readonly variance: number;
}

/** Osterwald-Lenum (1992), with a free constant, for 1, 2 and more series beyond the rank. */
const TRACE: readonly CriticalValues[] = [
  [6.5, 8.18, 11.65],
  [15.66, 17.95, 23.52],
  [28.71, 31.52, 37.22],
  [45.23, 48.28, 55.43],
  [66.49, 70.6, 78.87],
  [85.18, 90.39, 104.2],
];
export const MOST_COINTEGRATED = TRACE.length;

/** Without a rank it takes the lowest that the trace test does not reject. Null if the series move as one. */
export function fitCointegration(series: Rows, givenRank?: number): Cointegration | null {
  const size = series.length;
  const changes = series.map(differences);
  const [now, before] = [changes.map((each) => each.slice(1)), changes.map((each) => each.slice(0, -1))];
  const levels = series.map((each) => each.slice(1, -1));
  const count = levels[0].length;
  const shortRun = [levels[0].map(() => 1), ...before];
  const [r0, r1] = [now, levels].map((rows) => new Matrix(rows.map((row) => residuals(shortRun, row))));
  const moments = (a: Matrix, b: Matrix): Matrix => a.mmul(b.transpose()).div(count);
  const [s00, s01, s11] = [moments(r0, r0), moments(r0, r1), moments(r1, r1)];
  if (![s00, s11].every(hasFullRank)) return null;

  // Whitening by the Cholesky factor makes the eigenproblem symmetric.
  const whitening = inverse(new CholeskyDecomposition(s11).lowerTriangularMatrix);
  const linked = whitening.mmul(s01.transpose()).mmul(solve(s00, s01)).mmul(whitening.transpose());
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(linked, { assumeSymmetric: true });
  const eigenvalues = realEigenvalues.toReversed();
  const vectors = eigenvectorMatrix.transpose().mmul(whitening).to2DArray().reverse();
  const traceTests = eigenvalues.map((_, rank) =>
    testResult(-count * sum(eigenvalues.slice(rank).map((value) => Math.log1p(-value))), TRACE[size - 1 - rank]),
  );
  // A full rank would leave no trend to forecast.
  const rank = givenRank ?? traceTests.findIndex(({ rejects }, i) => !rejects || i === size - 1);

  const relations = vectors.slice(0, rank).map((vector) => vector.map((value) => value / vector[0]));
  const gaps = relations.map((relation) =>
    levels[0].map((_, t) =>
      dot(
        relation,
        levels.map((row) => row[t]),
      ),
    ),
  );
  const columns = [...shortRun, ...gaps];
  const coefficients = now.map((row) => regress(columns, row));
  const errors = new Matrix(now.map((row) => residuals(columns, row)));
  return {
    rank,
    eigenvalues,
    traceTests,
    alpha: coefficients.map((row) => row.slice(1 + size)),
    beta: series.map((_, i) => relations.map((relation) => relation[i])),
    constant: coefficients.map((row) => row[0]),
    gamma: coefficients.map((row) => row.slice(1, 1 + size)),
    covariance: moments(errors, errors)
      .mul(count / (count - columns.length))
      .to2DArray(),
  };
}

export function forecastErrorCorrection(
  model: ErrorCorrection,
  { values }: TimeSeries,
  horizon: number,
): SeriesForecast {
  const { system, position, endings, variance } = model;
  const { alpha, beta, gamma, constant, covariance, rank } = system;
  const zeros = constant.map(() => 0);
  const relations = sequence(0, rank - 1).map((r) => beta.map((row) => row[r]));
  const pathFrom = (first: readonly number[], second: readonly number[], push: readonly number[]): number[] => {
    let [earlier, level] = [first, second];
    return sequence(1, horizon).map(() => {
      const [gaps, change] = [
        relations.map((relation) => dot(relation, level)),
        level.map((value, i) => value - earlier[i]),
      ];
      [earlier, level] = [
        level,
        level.map((value, i) => value + push[i] + dot(alpha[i], gaps) + dot(gamma[i], change)),
      ];
      return level[position];
    });
  };
  const impulses = new CholeskyDecomposition(covariance.map((row) => [...row])).lowerTriangularMatrix
    .transpose()
    .to2DArray();
  const responses = impulses.map((impulse) => [impulse[position], ...pathFrom(zeros, impulse, zeros).slice(0, -1)]);
  const weightsBySource = responses.map((response) => response.map((value) => value / Math.sqrt(variance)));
  const lengthAt = (rows: Rows, h: number): number => Math.hypot(...rows.map((row) => row[h]));
  // The constant is uncertain as a mean of the errors is.
  const ofConstant = impulses.map((impulse) => pathFrom(zeros, zeros, impulse));
  const ahead = sequence(0, horizon - 1);
  return {
    predictions: values.map(() => NaN),
    means: pathFrom(
      endings.map(([first]) => first),
      endings.map(last),
      constant,
    ),
    weights: ahead.map((h) => lengthAt(weightsBySource, h)),
    weightsBySource,
    driftErrors: ahead.map((h) => lengthAt(ofConstant, h) / Math.sqrt(values.length - 2)),
  };
}

function hasFullRank(moments: Matrix): boolean {
  const values = new EigenvalueDecomposition(moments, { assumeSymmetric: true }).realEigenvalues;
  return values[0] > 1e-10 * last(values) && values[0] > 1e-16;
}
