import { clamp, sequence } from "./arrays.js";
import { mapSmooth } from "./interpolation.js";
import { momentsOf } from "./moments.js";
import { corrected } from "./surrogate-correction.js";

export type Measure<T> = (result: T) => number;

/** Evaluates a measure of a costly result, such as a life table, at each of many points. */
export type Surrogate<T> = (measure: Measure<T>) => Evaluated;

/** A measure at each of many points. */
export interface Evaluated {
  readonly values: Float64Array;
  /** The true value at one point, where the values are approximate. Absent where they are right to about a millionth. */
  readonly exactAt?: (point: number) => number;
}

export interface Use<T> {
  /** A measure like those that will be asked for. It chooses the points to check. */
  readonly typical: Measure<T>;
  /** The values that matter will be made exact, so a looser fit will do. */
  readonly isRefined: boolean;
}

/** The most nodes that Chebyshev interpolation evaluates, and so the most results worth keeping. */
const NODES_KEPT = 36;
/** Up to this many factors the expansion has its second-order terms, and needs fewer true values to correct it. */
const FEW_FACTORS = 8;
/** The checked points are spread evenly over `reach` standard deviations to either side. */
const CHECKS = { withCurvature: 16, without: 96, reach: 2.8 };
/** The most results that are kept for `exactAt`, which one measure after another asks of much the same points. */
const MOST_REVISITED = 400;
/** Derivatives are taken over this share of a factor's standard deviation. */
const STEP = 0.02;
/** A second-order term is left out when it is below this share of the first-order spread. */
const NEGLIGIBLE = 0.015;

/**
 * Evaluates measures of `build(point)` at many points, by fitting a cheap surrogate to a few exact values. Point `i`
 * has the coordinates `factors[j][i]`. Where the surrogate fits badly, every point is evaluated exactly.
 */
export function surrogateOf<T>(
  factors: readonly Float64Array[],
  build: (point: number[]) => T,
  use: Use<T>,
): Surrogate<T> {
  return factors.length === 1 ? alongOneFactor(factors[0], build) : byExpansion(factors, build, use);
}

function alongOneFactor<T>(factor: Float64Array, build: (point: number[]) => T): Surrogate<T> {
  const built = new Map<number, T>();
  const evaluate = (x: number): T => {
    const result = built.get(x) ?? build([x]);
    if (built.size < NODES_KEPT) built.set(x, result);
    return result;
  };
  return (measure) => ({ values: mapSmooth(factor, (x) => measure(evaluate(x))) });
}

/**
 * A surrogate for several factors: a Taylor expansion of the measure (of its logarithm, if positive), corrected by a
 * cubic fitted to exact values.
 */
function byExpansion<T>(
  factors: readonly Float64Array[],
  build: (point: number[]) => T,
  { typical, isRefined }: Use<T>,
): Surrogate<T> {
  const count = factors[0].length;
  const evaluate = (i: number): T => build(factors.map((factor) => factor[i]));
  const exactly: Surrogate<T> = (measure) => ({ values: factors[0].map((_, i) => measure(evaluate(i))) });
  const hasCurvature = factors.length <= FEW_FACTORS;
  const pairs = hasCurvature ? factors.flatMap((_, j) => sequence(0, j).map((k) => [j, k])) : [];
  const checks = hasCurvature ? CHECKS.withCurvature : CHECKS.without;
  if (count <= factors.length + pairs.length + checks) return exactly;

  const moments = factors.map(momentsOf);
  const steps = moments.map(({ deviation }) => STEP * deviation);
  const probeAlong = (directions: readonly number[]): T => {
    const point = moments.map(({ mean }) => mean);
    for (const j of directions) point[j] += steps[j];
    return build(point);
  };
  const probes = [[], ...factors.map((_, j) => [j]), ...pairs].map((directions) => () => probeAlong(directions));
  const expansion = ([base, ...probed]: readonly number[]): Float64Array => {
    const changes = new Float64Array(count);
    factors.forEach((factor, j) => {
      if (probed[j] !== base) addScaled(changes, factor, moments[j].mean, (probed[j] - base) / steps[j]);
    });
    const least = NEGLIGIBLE * STEP * Math.hypot(...factors.map((_, j) => probed[j] - base));
    pairs.forEach(([j, k], pair) => {
      const bend = probed[factors.length + pair] - probed[j] - (probed[k] - base);
      const scale = bend / (steps[j] * steps[k] * (j === k ? 2 : 1));
      if (Math.abs(bend) > least && Number.isFinite(scale))
        addProduct(changes, factors[j], moments[j].mean, factors[k], moments[k].mean, scale);
    });
    return changes;
  };
  // Keeping the built results costs as much as building them, so they are kept only once a second measure is asked for.
  const kept: T[] = [];
  const revisited = new Map<number, T>();
  let checked: number[] = [];
  let trend: Float64Array = new Float64Array();

  return (measure) => {
    const isFirst = checked.length === 0;
    const resultAt = (position: number, make: () => T): T =>
      isFirst && !hasCurvature ? make() : (kept[position] ??= make());
    const typicals: number[] = [];
    const measured = probes.map((probe, i) => {
      const result = resultAt(i, probe);
      if (isFirst) typicals.push(typical(result));
      return measure(result);
    });
    if (isFirst) trend = expansion(typicals);
    if (isFirst) checked = spreadOver(trend, checks);
    measured.push(...checked.map((point, i) => measure(resultAt(probes.length + i, () => evaluate(point)))));
    if (measured.every((value) => value === measured[0])) return { values: new Float64Array(count).fill(measured[0]) };
    const isPositive = measured.every((value) => value > 0);
    const scaled = isPositive ? measured.map(Math.log) : measured;
    const known = { points: checked, values: scaled.slice(probes.length) };
    const values = corrected(expansion(scaled), known, isRefined ? trend : undefined);
    if (!values) return exactly(measure);
    if (isPositive) for (let i = 0; i < count; i++) values[i] = Math.exp(values[i]);
    const exactAt = (i: number): number => {
      const result = revisited.get(i) ?? evaluate(i);
      if (!isFirst && revisited.size < MOST_REVISITED) revisited.set(i, result);
      return measure(result);
    };
    return { values, exactAt };
  };
}

function addScaled(totals: Float64Array, factor: Float64Array, centre: number, slope: number): void {
  for (let i = 0; i < totals.length; i++) totals[i] += slope * (factor[i] - centre);
}

function addProduct(
  totals: Float64Array,
  a: Float64Array,
  aMean: number,
  b: Float64Array,
  bMean: number,
  scale: number,
): void {
  for (let i = 0; i < totals.length; i++) totals[i] += scale * (a[i] - aMean) * (b[i] - bMean);
}

/** The positions of `count` values spread evenly over the range, tails included. */
function spreadOver(values: Float64Array, count: number): number[] {
  const { reach } = CHECKS;
  const { mean, deviation } = momentsOf(values);
  const chosen = Array.from({ length: count }, (_, bin) => Math.floor((bin * values.length) / count));
  for (let i = 0; i < values.length && deviation > 0; i++) {
    chosen[clamp(Math.floor((((values[i] - mean) / (deviation * reach) + 1) * count) / 2), 0, count - 1)] = i;
  }
  return chosen;
}
