import { Matrix, solve } from "ml-matrix";
import { sequence } from "./arrays.js";
import { mapSmooth } from "./interpolation.js";
import { dot } from "./singular-vector.js";

/** Some measure of a costly thing, at each of many points. */
export type Emulator<T> = (measure: (thing: T) => number) => Float64Array;

/** The most that Chebyshev interpolation asks for. */
const NODES_KEPT = 36;
const CHECKED_POINTS = 32;
/** A gradient is taken over this share of a factor's standard deviation. */
const STEP = 1e-3;
/** A random error of this share of the spread widens an interval by 1%, which is less than the sampling error of its limits. */
const LARGEST_ERROR = 0.15;

/**
 * Point `i` has the coordinates `factors[j][i]`. Only a few things are built, once, whatever is measured; where they
 * show a measure not to be smooth enough, it is taken at every point.
 */
export function emulate<T>(factors: readonly Float64Array[], build: (point: number[]) => T): Emulator<T> {
  return factors.length === 1 ? alongOneFactor(factors[0], build) : alongGradient(factors, build);
}

function alongOneFactor<T>(factor: Float64Array, build: (point: number[]) => T): Emulator<T> {
  const built = new Map<number, T>();
  const thingAt = (x: number): T => {
    const thing = built.get(x) ?? build([x]);
    if (built.size < NODES_KEPT) built.set(x, thing);
    return thing;
  };
  return (measure) => mapSmooth(factor, (x) => measure(thingAt(x)));
}

/** The measure (its logarithm, if positive) as a parabola in its own linear approximation, fitted to some true values. */
function alongGradient<T>(factors: readonly Float64Array[], build: (point: number[]) => T): Emulator<T> {
  const count = factors[0].length;
  const pointAt = (i: number): number[] => factors.map((factor) => factor[i]);
  const exactly: Emulator<T> = (measure) => factors[0].map((_, i) => measure(build(pointAt(i))));
  if (count <= factors.length + CHECKED_POINTS) return exactly;

  const moments = factors.map(momentsOf);
  const centre = moments.map(({ mean }) => mean);
  const steps = moments.map(({ deviation }) => STEP * deviation);
  const checked = sequence(0, CHECKED_POINTS - 1).map((i) => Math.floor((i * count) / CHECKED_POINTS));
  const nudged = centre.map((value, j) => centre.with(j, value + steps[j]));
  const things = [centre, ...nudged, ...checked.map(pointAt)].map((point) => build(point));

  return (measure) => {
    const measured = things.map((thing) => measure(thing));
    if (measured.every((value) => value === measured[0])) return new Float64Array(count).fill(measured[0]);
    const isPositive = measured.every((value) => value > 0);
    const [base, ...others] = isPositive ? measured.map(Math.log) : measured;

    const values = new Float64Array(count);
    factors.forEach((factor, j) => {
      if (others[j] !== base) addScaled(values, factor, centre[j], (others[j] - base) / steps[j]);
    });
    const parabola = parabolaThrough(
      checked.map((i) => values[i]),
      others.slice(factors.length),
    );
    if (!parabola) return exactly(measure);
    const [a, b, c] = parabola;
    for (let i = 0; i < count; i++) values[i] = a + values[i] * (b + values[i] * c);
    if (isPositive) for (let i = 0; i < count; i++) values[i] = Math.exp(values[i]);
    return values;
  };
}

function addScaled(totals: Float64Array, factor: Float64Array, centre: number, slope: number): void {
  for (let i = 0; i < totals.length; i++) totals[i] += slope * (factor[i] - centre);
}

/** Its coefficients from the constant up, by least squares. Null when it does not fit closely enough. */
function parabolaThrough(xs: readonly number[], ys: readonly number[]): number[] | null {
  const spread = Math.sqrt(dot(xs, xs) / xs.length);
  if (!(spread > 0) || new Set(xs).size < 3) return null;
  const design = new Matrix(xs.map((x) => [1, x / spread, (x / spread) ** 2]));
  const coefficients = solve(design, Matrix.columnVector([...ys]));
  const errors = design.mmul(coefficients).sub(Matrix.columnVector([...ys]));
  // The last term lets a spread that is only rounding pass.
  if (!(errors.norm() / Math.sqrt(xs.length) <= LARGEST_ERROR * spread + 1e-10)) return null;
  return coefficients.to1DArray().map((value, power) => value / spread ** power);
}

function momentsOf(values: Float64Array): { mean: number; deviation: number } {
  let total = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const offset = values[i] - values[0];
    total += offset;
    squares += offset * offset;
  }
  const shift = total / values.length;
  return { mean: values[0] + shift, deviation: Math.sqrt(Math.max(0, squares / values.length - shift * shift)) };
}
