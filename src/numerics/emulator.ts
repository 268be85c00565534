import { Matrix, QrDecomposition } from "ml-matrix";
import { clamp } from "./arrays.js";
import { mapSmooth } from "./interpolation.js";
import { dot } from "./singular-vector.js";

export type Measure<T> = (thing: T) => number;

/** Some measure of a costly thing, at each of many points. */
export type Emulator<T> = (measure: Measure<T>) => Float64Array;

/** The most that Chebyshev interpolation asks for. */
const NODES_KEPT = 36;
/** The checked points are spread evenly over this many standard deviations to either side. */
const CHECKS = { count: 32, reach: 2.8 };
/** As a share of the checked points' spread. A random error of this size widens an interval by about 1%. */
const LARGEST_ERROR = 0.1;

/**
 * Point `i` has the coordinates `factors[j][i]`. Only a few things are built, once, whatever is measured; where they
 * show a measure not to be smooth enough, it is taken at every point. `typical` is a measure like those to come.
 */
export function emulate<T>(
  factors: readonly Float64Array[],
  build: (point: number[]) => T,
  typical: Measure<T>,
): Emulator<T> {
  return factors.length === 1 ? alongOneFactor(factors[0], build) : alongEachFactor(factors, build, typical);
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

/**
 * The measure (its logarithm, if positive) is first taken as a sum of parabolas, one along each factor. A cubic in that
 * sum, fitted to some true values, then allows for the factors' acting together.
 */
function alongEachFactor<T>(
  factors: readonly Float64Array[],
  build: (point: number[]) => T,
  typical: Measure<T>,
): Emulator<T> {
  const count = factors[0].length;
  const thingAt = (i: number): T => build(factors.map((factor) => factor[i]));
  const exactly: Emulator<T> = (measure) => factors[0].map((_, i) => measure(thingAt(i)));
  if (count <= 2 * factors.length + CHECKS.count) return exactly;

  const moments = factors.map(momentsOf);
  const centre = moments.map(({ mean }) => mean);
  const sidesOf = (j: number): T[] =>
    [-1, 1].map((sign) => build(centre.with(j, centre[j] + sign * moments[j].deviation)));
  const probes = [build(centre), ...centre.flatMap((_, j) => sidesOf(j))];
  const additive = ([base, ...sides]: readonly number[]): Float64Array => {
    const changes = new Float64Array(count);
    factors.forEach((factor, j) => {
      const [down, up] = [sides[2 * j] - base, sides[2 * j + 1] - base];
      const { mean, deviation } = moments[j];
      if (down === 0 && up === 0) return;
      addParabola(changes, factor, mean, (up - down) / (2 * deviation), (up + down) / (2 * deviation * deviation));
    });
    return changes;
  };
  const checked = spreadOver(additive(probes.map(typical)));
  const things = [...probes, ...checked.map(thingAt)];

  return (measure) => {
    const measured = things.map(measure);
    if (measured.every((value) => value === measured[0])) return new Float64Array(count).fill(measured[0]);
    const isPositive = measured.every((value) => value > 0);
    const scaled = isPositive ? measured.map(Math.log) : measured;
    const values = additive(scaled);
    const cubic = cubicThrough(
      checked.map((i) => values[i]),
      scaled.slice(probes.length),
    );
    if (!cubic) return exactly(measure);
    const [a, b, c, d] = cubic;
    for (let i = 0; i < count; i++) values[i] = a + values[i] * (b + values[i] * (c + values[i] * d));
    if (isPositive) for (let i = 0; i < count; i++) values[i] = Math.exp(values[i]);
    return values;
  };
}

function addParabola(totals: Float64Array, factor: Float64Array, centre: number, slope: number, bend: number): void {
  for (let i = 0; i < totals.length; i++) {
    const offset = factor[i] - centre;
    totals[i] += offset * (slope + offset * bend);
  }
}

/** Positions of values that span the range, tails included. Where a stretch has none, another position makes up the number. */
function spreadOver(values: Float64Array): number[] {
  const { count, reach } = CHECKS;
  const { mean, deviation } = momentsOf(values);
  const chosen = Array.from({ length: count }, (_, bin) => Math.floor((bin * values.length) / count));
  for (let i = 0; i < values.length && deviation > 0; i++) {
    chosen[clamp(Math.floor((((values[i] - mean) / (deviation * reach) + 1) * count) / 2), 0, count - 1)] = i;
  }
  return chosen;
}

/** Its coefficients from the constant up, by least squares. Null when it does not fit closely enough. */
function cubicThrough(xs: readonly number[], ys: readonly number[]): number[] | null {
  const spread = Math.sqrt(dot(xs, xs) / xs.length);
  if (!(spread > 0)) return null;
  const design = new Matrix(xs.map((x) => x / spread).map((u) => [1, u, u * u, u * u * u]));
  const decomposition = new QrDecomposition(design);
  if (!decomposition.isFullRank()) return null;
  const target = Matrix.columnVector([...ys]);
  const coefficients = decomposition.solve(target);
  const error = design.mmul(coefficients).sub(target).norm() / Math.sqrt(xs.length);
  // The last term lets a spread that is only rounding pass.
  if (!(error <= LARGEST_ERROR * spread + 1e-10)) return null;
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
