// Corrects a Taylor expansion by a least-squares fit to some exact values.
import { Matrix, QrDecomposition } from "ml-matrix";
import { dot } from "./arrays.js";

/** Exact values, at the positions `points`. */
export interface Known {
  readonly points: readonly number[];
  readonly values: readonly number[];
}

/** The largest error of a fit, as a share of the checked points' spread. A random error of this size widens an interval by about 3%. */
const LARGEST_ERROR = 0.15;
/** The same for a fit along the trend. Up to this, making the values near two quantiles exact is still quicker than evaluating them all. */
const LARGEST_REFINED_ERROR = 0.3;

/** Below this error the cubic is kept, and the fit along the trend is not tried. */
const SMALL_ERROR = 0.04;

interface Fit {
  readonly weights: readonly number[];
  /** As a share of the known values' spread. */
  readonly error: number;
}

/**
 * The expansion, corrected by a cubic in itself or, if that is clearly better, in the `trend`: another measure, along
 * which this one may rise and then fall. Null unless one fits closely. Only refined values may follow a trend.
 */
export function corrected(expansion: Float64Array, known: Known, trend?: Float64Array): Float64Array | null {
  const scale = scaleOf(expansion, known);
  if (!(scale > 0)) return null;
  const cubic = fitted(known, (i) => {
    const u = expansion[i] / scale;
    return [1, u, u * u, u * u * u];
  });
  const error = cubic?.error ?? Infinity;
  if (trend && error > SMALL_ERROR) {
    const trendScale = scaleOf(trend, known) || 1;
    const termsAt = (i: number): number[] => {
      const [u, w] = [expansion[i] / scale, trend[i] / trendScale];
      return [1, u, w, u * w, w * w, w * w * w];
    };
    const alongTrend = fitted(known, termsAt);
    if (alongTrend && alongTrend.error < (error > LARGEST_ERROR ? Math.min(error, LARGEST_REFINED_ERROR) : 0.6 * error))
      return expansion.map((_, i) => dot(alongTrend.weights, termsAt(i)));
  }
  if (!cubic || error > LARGEST_ERROR) return null;
  const [a, b, c, d] = cubic.weights.map((value, power) => value / scale ** power);
  const values = new Float64Array(expansion.length);
  for (let i = 0; i < values.length; i++) values[i] = a + expansion[i] * (b + expansion[i] * (c + expansion[i] * d));
  return values;
}

function scaleOf(values: Float64Array, { points }: Known): number {
  const xs = points.map((i) => values[i]);
  return Math.sqrt(dot(xs, xs) / xs.length);
}

function fitted({ points, values }: Known, termsAt: (point: number) => number[]): Fit | null {
  const design = new Matrix(points.map(termsAt));
  const decomposition = new QrDecomposition(design);
  if (!decomposition.isFullRank()) return null;
  const target = Matrix.columnVector([...values]);
  const weights = decomposition.solve(target);
  const residual = design.mmul(weights).sub(target).norm() / Math.sqrt(points.length);
  // A residual that is only rounding counts as none.
  const error = residual <= 1e-10 ? 0 : (residual - 1e-10) / target.standardDeviation();
  return Number.isNaN(error) ? null : { weights: weights.to1DArray(), error };
}
