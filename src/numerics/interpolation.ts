import { last, sequence, sum } from "./arrays.js";

/** Joins ascending points by straight lines, and stays level beyond them. */
export function interpolateLinearly(xs: readonly number[], ys: readonly number[], x: number): number {
  let above = 0;
  for (let end = xs.length; above < end; ) {
    const middle = (above + end) >> 1;
    if (xs[middle] > x) end = middle;
    else above = middle + 1;
  }
  if (above === 0) return ys[0];
  if (above === xs.length) return last(ys);
  const share = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return ys[above - 1] + share * (ys[above] - ys[above - 1]);
}

const NODE_COUNTS = [9, 27];
const RELATIVE_TOLERANCE = 1e-6;

/**
 * Evaluates a costly function at many points through its Chebyshev interpolant. Where the series does not converge, as
 * at a kink, the function itself is called at every point.
 */
export function mapSmooth(points: Float64Array, f: (x: number) => number): Float64Array {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let i = 0; i < points.length; i++) {
    if (points[i] < lowest) lowest = points[i];
    if (points[i] > highest) highest = points[i];
  }
  if (lowest === highest) return new Float64Array(points.length).fill(f(lowest));

  const centre = (lowest + highest) / 2;
  const radius = (highest - lowest) / 2;
  for (const nodes of NODE_COUNTS) {
    if (nodes >= points.length) break;
    const series = chebyshevSeries((u) => f(centre + radius * u), nodes);
    const tail = Math.abs(series[nodes - 1]) + Math.abs(series[nodes - 2]);
    if (tail <= RELATIVE_TOLERANCE * Math.abs(series[0])) {
      const values = new Float64Array(points.length);
      for (let i = 0; i < points.length; i++) values[i] = clenshaw(series, (points[i] - centre) / radius);
      return values;
    }
  }
  return points.map((x) => f(x));
}

function chebyshevSeries(f: (u: number) => number, nodes: number): number[] {
  const angles = sequence(0, nodes - 1).map((i) => (Math.PI * (i + 0.5)) / nodes);
  const values = angles.map((angle) => f(Math.cos(angle)));
  return angles.map((_, degree) => (2 / nodes) * sum(values.map((value, i) => value * Math.cos(degree * angles[i]))));
}

function clenshaw(series: readonly number[], u: number): number {
  let next = 0;
  let afterNext = 0;
  for (let degree = series.length - 1; degree > 0; degree--) {
    const current = series[degree] + 2 * u * next - afterNext;
    afterNext = next;
    next = current;
  }
  return series[0] / 2 + u * next - afterNext;
}
