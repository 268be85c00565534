import { dot, last, sum } from "../../../numerics/arrays.js";
import { solveByCholesky } from "../../../numerics/cholesky.js";
import { interpolateLinearly } from "../../../numerics/interpolation.js";
import type { SkewedError } from "../../../numerics/intervals.js";

// TOPALS (de Beer 2012; Gonzaga and Schmertmann 2016): an area's log rates are a standard's plus a linear spline, the
// offsets. Their prior is normal: a level that all ages share, and a random walk over the knots for the shape.

export const KNOTS = [0, 1, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];
const SIZE = KNOTS.length;
/** The standard deviation of the step from each knot to the next, as between the countries of Europe. */
const STEPS = [0.3, 0.25, 0.3, 0.25, 0.2, 0.2, 0.15, 0.15, 0.15, 0.15, 0.15];
/** The usual share of deaths near each knot. The shape averages to zero over these, and so leaves the level alone. */
const DEATH_SHARES = [0.005, 0.002, 0.003, 0.005, 0.01, 0.02, 0.045, 0.11, 0.2, 0.31, 0.25, 0.04];

/** How far an area may lie from its standard. */
export interface Spread {
  /** The standard deviation of the log of its level. */
  readonly level: number;
  /** Of its shape, where 1 is as much as countries differ. */
  readonly shape: number;
}

/** The deaths of one age group. Its log rate is the standard's plus the offsets at the knots, times `weights`. */
export interface Cell {
  /** The first age after the group; null for the open one. */
  readonly end: number | null;
  readonly deaths: number;
  /** At the standard's rates. */
  readonly expected: number;
  readonly weights: readonly number[];
  /** The standard deviation of the log of `expected`, where the area's ages within an open group are not known. */
  readonly expectedError: number;
}

/** The posterior of the offsets, about its mode. */
export interface Posterior {
  /** At each knot. */
  readonly offsets: readonly number[];
  readonly spread: Spread;
  /** What it was fitted to. */
  readonly cells: readonly Cell[];
  /** Of the prior's independent factors: the lower triangle, row by row in a square. */
  readonly precision: readonly number[];
  /** The log of the marginal likelihood by Laplace's method, less a constant. */
  readonly evidence: number;
}

/** What each step of the walk adds at each knot. */
const STEP_EFFECTS = STEPS.map((step, s) => {
  const above = sum(DEATH_SHARES.slice(s + 1));
  return KNOTS.map((_, k) => step * ((k > s ? 1 : 0) - above));
});
const MOST_ITERATIONS = 100;
/** The most that one iteration moves a log rate, which keeps a far start from overshooting. */
const LONGEST_MOVE = 1;

/** Adds `amount` to the weights of the two knots around an age. */
export function addAtAge(weights: number[], age: number, amount: number): void {
  const below = KNOTS.findLastIndex((knot) => knot <= age);
  const share = age >= last(KNOTS) ? 0 : (age - KNOTS[below]) / (KNOTS[below + 1] - KNOTS[below]);
  weights[below] += amount * (1 - share);
  if (share > 0) weights[below + 1] += amount * share;
}

/** A standard's rates times the offsets. */
export function withOffsets(ages: readonly number[], mx: readonly number[], { offsets }: Posterior): number[] {
  return ages.map((age, x) => mx[x] * Math.exp(interpolateLinearly(KNOTS, offsets, age)));
}

/** The mode of the posterior under Poisson deaths, by Newton's method. The prior makes it exist for any counts. */
export function fitOffsets(cells: readonly Cell[], spread: Spread): Posterior {
  const rows = cells.map(({ weights }) => onFactors(weights, spread));
  const factors = new Float64Array(SIZE);
  for (let iteration = 0; ; iteration++) {
    const gradient = factors.map((value) => -value);
    const precision = new Float64Array(SIZE * SIZE);
    for (let i = 0; i < SIZE; i++) precision[i * SIZE + i] = 1;
    let logPosterior = -dot(factors, factors) / 2;
    cells.forEach(({ deaths, expected }, c) => {
      const row = rows[c];
      const offset = dot(row, factors);
      const fitted = expected * Math.exp(offset);
      logPosterior += deaths * offset - fitted + expected;
      for (let i = 0; i < SIZE; i++) {
        gradient[i] += (deaths - fitted) * row[i];
        for (let j = 0; j <= i; j++) precision[i * SIZE + j] += fitted * row[i] * row[j];
      }
    });
    const root = precision.slice();
    const step = solveByCholesky(root, gradient);
    if (!step || iteration > MOST_ITERATIONS) throw new Error("The offsets from the standard did not converge.");
    if (dot(step, gradient) < 1e-9) {
      const evidence = logPosterior - sum(KNOTS.map((_, i) => Math.log(root[i * SIZE + i])));
      return { offsets: atKnots(factors, spread), spread, cells, precision: Array.from(precision), evidence };
    }
    const move = Math.max(LONGEST_MOVE, ...rows.map((row) => Math.abs(dot(row, step))));
    for (let i = 0; i < SIZE; i++) factors[i] += (step[i] * LONGEST_MOVE) / move;
  }
}

/** The error of a weighted sum of the offsets at the knots. Few deaths rule out a high rate sooner than a low one. */
export function errorOfSum(
  { spread, precision, cells, offsets }: Posterior,
  weights: readonly number[],
): Required<SkewedError> {
  const row = onFactors(weights, spread);
  const solved = solveByCholesky(Float64Array.from(precision), row);
  if (!solved) return { error: NaN, skew: 0 };
  const deviation = Math.sqrt(dot(row, solved));
  if (deviation === 0) return { error: 0, skew: 0 };
  // How the offsets most likely move when the sum rises by that much.
  const moves = atKnots(solved, spread).map((move) => move / deviation);
  let skew = 0;
  // As a share of `deviation`.
  let openGroupError = 0;
  for (const cell of cells) {
    const fitted = cell.expected * Math.exp(dot(cell.weights, offsets));
    const move = dot(cell.weights, moves);
    skew -= fitted * move ** 3;
    // Pooled years have the same people, so these errors add up.
    openGroupError += fitted * move * cell.expectedError;
  }
  const widening = Math.hypot(1, openGroupError);
  return { error: deviation * widening, skew: skew / widening ** 3 };
}

function onFactors(weights: readonly number[], { level, shape }: Spread): Float64Array {
  const row = new Float64Array(SIZE);
  row[0] = level * sum(weights);
  for (let s = 1; s < SIZE; s++) row[s] = shape * dot(STEP_EFFECTS[s - 1], weights);
  return row;
}

function atKnots(factors: Float64Array, { level, shape }: Spread): number[] {
  return KNOTS.map(
    (_, k) => level * factors[0] + shape * sum(STEP_EFFECTS.map((effects, s) => effects[k] * factors[s + 1])),
  );
}
