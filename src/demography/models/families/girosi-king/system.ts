// Girosi and King's (2008) posterior: each age's regression, under priors that the log rates are smooth.

import { inverse, Matrix } from "ml-matrix";
import { chunks, dot, sequence, sum } from "../../../../numerics/arrays.js";
import { residuals } from "../../../../numerics/least-squares.js";
import { type AgeGrid, widthAt } from "../../../core/ages.js";
import { middleAges } from "../../standard-schedule.js";
import type { WeightedCells } from "../lee-carter/least-squares.js";
import { LEAST_VARIANCE } from "../state-space/kalman.js";

export interface Penalties {
  /** On the second derivative in age of the log rates less each age's mean. */
  readonly age: number;
  /** On the second differences in time. */
  readonly time: number;
  /** On the change with age of the yearly change. */
  readonly mixed: number;
}

export interface Design {
  /** The predictors of a fitted year, the constant first. */
  readonly fitted: readonly (readonly number[])[];
  /** The same in every year from the first fitted one into the future. The priors hold over all of these. */
  readonly all: readonly (readonly number[])[];
}

export interface RegressionPosterior {
  /** By age, then by predictor. */
  readonly coefficients: number[][];
  readonly standardErrors: number[][];
  /** The trace of the hat matrix. */
  readonly parameterCount: number;
}

export function regressionPosterior(
  grid: AgeGrid,
  cells: WeightedCells,
  design: Design,
  penalties: Penalties,
): RegressionPosterior {
  const [size, years] = [design.fitted[0].length, design.fitted.length];
  const data = Matrix.zeros(grid.ages.length * size, grid.ages.length * size);
  const lines = grid.ages.map((_, x) => {
    const [values, weights] = [cells.values, cells.weights].map((all) => [...all.subarray(x * years, (x + 1) * years)]);
    const scaled = (column: readonly number[]): number[] => column.map((value, t) => value * Math.sqrt(weights[t]));
    const columns = sequence(0, size - 1).map((j) => scaled(design.fitted.map((row) => row[j])));
    const errors = residuals(columns, scaled(values));
    const variance = Math.max(LEAST_VARIANCE, dot(errors, errors) / (weights.filter(Boolean).length - size));
    data.setSubMatrix(
      columns.map((row) => columns.map((column) => dot(row, column) / variance)),
      x * size,
      x * size,
    );
    // The standard curve is taken off here, and put back on the constant below.
    const standard = dot(values, weights) / sum(weights);
    const centred = scaled(values.map((value) => value - standard));
    return { standard, right: columns.map((column) => dot(column, centred) / variance) };
  });

  const overYears = (order: number): Matrix => {
    let rows = design.all;
    for (let i = 0; i < order; i++) {
      const earlier = rows;
      rows = earlier.slice(1).map((row, t) => row.map((value, j) => value - earlier[t][j]));
    }
    const matrix = new Matrix(rows.map((row) => [...row]));
    return matrix.transpose().mmul(matrix).div(rows.length);
  };
  const precision = data
    .clone()
    .add(overAges(grid, 2).kroneckerProduct(overYears(0)).mul(penalties.age))
    .add(overAges(grid, 0).kroneckerProduct(overYears(2)).mul(penalties.time))
    .add(overAges(grid, 1).kroneckerProduct(overYears(1)).mul(penalties.mixed));
  const covariance = inverse(precision);
  const solution = covariance.mmul(Matrix.columnVector(lines.flatMap(({ right }) => right))).to1DArray();
  return {
    coefficients: chunks(solution, size).map((own, x) => own.with(0, own[0] + lines[x].standard)),
    standardErrors: chunks(covariance.diag().map(Math.sqrt), size),
    parameterCount: covariance.clone().mul(data).sum(),
  };
}

/**
 * The quadratic form of the integral over age of a squared derivative, by divided differences, so that a penalty means
 * the same on any age groups. Infants and an open interval lie on no smooth curve, and are in no derivative.
 */
function overAges(grid: AgeGrid, order: number): Matrix {
  const ages = middleAges(grid);
  let rows = ages.flatMap((age, x) => {
    const width = widthAt(grid, x);
    if (order > 0 && (grid.ages[x] === 0 || width === null)) return [];
    return { age, width: width ?? 1, weights: ages.map((_, each) => Number(each === x)) };
  });
  for (let i = 0; i < order; i++) {
    const lower = rows;
    rows = lower.slice(1).map(({ age, weights }, x) => {
      const width = age - lower[x].age;
      return {
        age: age - width / 2,
        width,
        weights: weights.map((weight, j) => (weight - lower[x].weights[j]) / width),
      };
    });
  }
  if (rows.length === 0) return Matrix.zeros(ages.length, ages.length);
  const matrix = new Matrix(rows.map(({ width, weights }) => weights.map((weight) => weight * Math.sqrt(width))));
  return matrix.transpose().mmul(matrix);
}
