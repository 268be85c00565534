import { LineScore } from "../../../../numerics/line-score.js";
import type { SurfaceCounts } from "../../surface.js";
import type { LeeCarter } from "./constraints.js";

export interface BilinearFit {
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly k: Float64Array;
  /** The age whose parameters were still moving most when the sweeps ran out; null after convergence. */
  readonly unsettledAge: number | null;
}

const MAX_SWEEPS = 500;
/** Converged when a sweep moves no log rate by more than this. */
const TOLERANCE = 1e-9;
/**
 * No step moves a log rate by more than this. Along such a step the curvature grows by less than a factor of e,
 * which is enough for a Newton step to raise the likelihood, so sparse counts need no line search.
 */
const LONGEST_STEP = 1;

/**
 * Maximises the Poisson likelihood of `deaths ~ exposure * exp(a + b k)`. Each sweep takes one Newton step for every
 * k(t), then one joint step for every pair a(x), b(x). Ages without deaths are left out, with a and b zero.
 */
export function sweepToOptimum(
  { deaths, exposure }: SurfaceCounts,
  ages: number,
  years: number,
  start?: LeeCarter,
): BilinearFit {
  const a = new Float64Array(ages);
  const b = new Float64Array(ages);
  const k = start ? Float64Array.from(start.kt) : new Float64Array(years);
  const expected = new Float64Array(deaths.length);
  for (let x = 0; x < ages; x++) {
    let totalDeaths = 0;
    let totalExposure = 0;
    for (let cell = x * years; cell < (x + 1) * years; cell++) {
      totalDeaths += deaths[cell];
      totalExposure += exposure[cell];
    }
    if (totalDeaths === 0) continue;
    const rate = totalDeaths / totalExposure;
    a[x] = start ? start.ax[x] : Math.log(rate);
    b[x] = start ? start.bx[x] : 1;
    for (let t = 0, cell = x * years; t < years; t++, cell++) {
      expected[cell] = exposure[cell] * (start ? Math.exp(a[x] + b[x] * k[t]) : rate);
    }
  }

  const state = { deaths, expected, a, b, k, step: new Float64Array(years), curvature: new Float64Array(years) };
  const ageChanges = new Float64Array(ages);
  for (let sweep = 0, earlier = 0; sweep < MAX_SWEEPS; sweep++) {
    let change = stepIndex(state);
    for (let x = 0; x < ages; x++) {
      ageChanges[x] = stepAge(state, x);
      change = Math.max(change, ageChanges[x]);
    }
    // The changes shrink geometrically, so two of them tell the size of the third.
    const isLast = change < 100 * TOLERANCE && change * change < TOLERANCE * earlier;
    if (change < TOLERANCE || isLast) return { a, b, k, unsettledAge: null };
    earlier = change;
  }
  return { a, b, k, unsettledAge: ageChanges.indexOf(Math.max(...ageChanges)) };
}

interface State {
  readonly deaths: Float64Array;
  /** Kept equal to `exposure * exp(a + b k)`. */
  readonly expected: Float64Array;
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly k: Float64Array;
  /** Room for each sweep's work on k. */
  readonly step: Float64Array;
  readonly curvature: Float64Array;
}

/** Returns the largest change made to a log rate. */
function stepIndex({ deaths, expected, b, k, step, curvature }: State): number {
  const years = k.length;
  step.fill(0);
  curvature.fill(0);
  let largestB = 0;
  for (let x = 0, cell = 0; x < b.length; x++) {
    const slope = b[x];
    largestB = Math.max(largestB, Math.abs(slope));
    for (let t = 0; t < years; t++, cell++) {
      step[t] += (deaths[cell] - expected[cell]) * slope;
      curvature[t] += expected[cell] * slope * slope;
    }
  }

  let largest = 0;
  for (let t = 0; t < years; t++) {
    const newton = curvature[t] > 0 ? step[t] / curvature[t] : 0;
    const change = Math.abs(newton) * largestB;
    step[t] = change > LONGEST_STEP ? (newton * LONGEST_STEP) / change : newton;
    k[t] += step[t];
    largest = Math.max(largest, change);
  }
  for (let x = 0, cell = 0; x < b.length; x++) {
    const slope = b[x];
    for (let t = 0; t < years; t++, cell++) expected[cell] *= expOfStep(slope * step[t]);
  }
  return largest;
}

/** Returns the largest change made to a log rate. */
function stepAge({ deaths, expected, a, b, k }: State, x: number): number {
  const years = k.length;
  const row = x * years;
  const score = new LineScore();
  let lowest = Infinity;
  let highest = -Infinity;
  for (let t = 0; t < years; t++) {
    const index = k[t];
    score.add(index, deaths[row + t] - expected[row + t], expected[row + t]);
    if (index < lowest) lowest = index;
    if (index > highest) highest = index;
  }
  if (score.levelInformation === 0) return 0;

  // With one usable year, or an index that does not move, only the level can be estimated.
  const hasSlope =
    score.determinant > 1e-12 * score.levelInformation * score.slopeInformation && highest - lowest > 1e-12;
  let stepB = hasSlope ? score.slopeStep : 0;
  let stepA = score.levelStep(stepB);
  const change = Math.max(Math.abs(stepA + stepB * lowest), Math.abs(stepA + stepB * highest));
  if (change > LONGEST_STEP) {
    stepA *= LONGEST_STEP / change;
    stepB *= LONGEST_STEP / change;
  }
  a[x] += stepA;
  b[x] += stepB;
  for (let t = 0; t < years; t++) expected[row + t] *= expOfStep(stepA + stepB * k[t]);
  return change;
}

/** Nearly every step is tiny, and there the series is exact to rounding at a fraction of the cost of `Math.exp`. */
function expOfStep(z: number): number {
  if (z > 0.005 || z < -0.005) return Math.exp(z);
  return 1 + z * (1 + z * (1 / 2 + z * (1 / 6 + z * (1 / 24 + z * (1 / 120)))));
}
