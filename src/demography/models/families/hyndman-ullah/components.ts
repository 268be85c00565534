import { dot, sum } from "../../../../numerics/arrays.js";
import { median } from "../../../../numerics/median.js";
import { rightSingularVectors } from "../../../../numerics/singular-vector.js";

type Curves = readonly (readonly number[])[];

export interface Components {
  readonly centre: number[];
  /** Of unit length, each adding up to more than zero, the strongest first. */
  readonly directions: number[][];
}

/** Hyndman and Ullah's lambda: a curve is an outlier when its error exceeds `s + lambda sqrt(s)`, s being the median. */
const OUTLIER = 3;
const MEDIAN_ITERATIONS = 100;

/** The weighted mean and principal components. The weights add up to one. */
export function principalComponents(curves: Curves, weights: readonly number[], count: number): Components {
  const centre = weightedMean(curves, weights);
  const rows = curves.map((curve, t) => curve.map((value, x) => Math.sqrt(weights[t]) * (value - centre[x])));
  const directions = rightSingularVectors(rows, count);
  return { centre, directions: directions.map((each) => (sum(each) < 0 ? each.map((value) => -value) : each)) };
}

/**
 * Whether each curve is an outlier, by its distance from robust components. Those are found by projection pursuit
 * about the L1 median: each is the direction, among those of the curves, along which they spread most robustly.
 */
export function outlyingCurves(curves: Curves, count: number): boolean[] {
  const centre = spatialMedian(curves);
  let rests = curves.map((curve) => curve.map((value, x) => value - centre[x]));
  // At most a quarter as many directions as curves, since more would fit the outliers too.
  for (let j = 0; j < Math.min(count, Math.floor(curves.length / 4)); j++) {
    const points = rests;
    const candidates = points.map((point) => {
      const length = Math.hypot(...point) || 1;
      return point.map((value) => value / length);
    });
    const spreads = candidates.map((direction) => robustSpread(points.map((point) => dot(point, direction))));
    const best = candidates[spreads.indexOf(Math.max(...spreads))];
    rests = points.map((point) => {
      const score = dot(point, best);
      return point.map((value, x) => value - score * best[x]);
    });
  }
  const errors = rests.map((rest) => dot(rest, rest));
  const usual = median(errors);
  return errors.map((error) => error > usual + OUTLIER * Math.sqrt(usual) + 1e-12);
}

function robustSpread(values: readonly number[]): number {
  const middle = median(values);
  return median(values.map((value) => Math.abs(value - middle)));
}

/** Weiszfeld's iteration. */
function spatialMedian(curves: Curves): number[] {
  let centre = weightedMean(
    curves,
    curves.map(() => 1),
  );
  for (let iteration = 0; iteration < MEDIAN_ITERATIONS; iteration++) {
    const from = centre;
    const distances = curves.map((curve) => Math.hypot(...curve.map((value, x) => value - from[x])));
    centre = weightedMean(
      curves,
      distances.map((distance) => 1 / (distance + 1e-9)),
    );
  }
  return centre;
}

function weightedMean(curves: Curves, weights: readonly number[]): number[] {
  const total = sum(weights);
  return curves[0].map((_, x) => curves.reduce((part, curve, t) => part + weights[t] * curve[x], 0) / total);
}
