import { sum } from "../../numerics/arrays.js";
import { LineScore } from "../../numerics/line-score.js";

/** The hazard `a e^(b z) / (1 + a e^(b z))`, where z is the exact age less `origin`. */
export interface KannistoCurve {
  readonly origin: number;
  readonly logA: number;
  readonly b: number;
}

export interface AgeCounts {
  /** The exact age that each cell stands for: the middle of its interval. */
  readonly ages: readonly number[];
  readonly deaths: readonly number[];
  readonly exposure: readonly number[];
}

/** As in the Human Mortality Database's protocol. */
const USUAL_ORIGIN = 80;
/** The search starts from the slope of a typical population. */
const STARTING_SLOPE = 0.11;
/** About the furthest that a fitted age lies from the origin. */
const AGE_SPAN = 30;
const MAX_ITERATIONS = 100;
const TOLERANCE = 1e-10;

export function kannistoRate({ origin, logA, b }: KannistoCurve, age: number): number {
  return 1 / (1 + Math.exp(-logA - b * (age - origin)));
}

/** Poisson maximum likelihood by Fisher scoring. Null when the counts have no optimum. */
export function fitKannisto(counts: AgeCounts, origin = USUAL_ORIGIN): KannistoCurve | null {
  const { ages, deaths, exposure } = counts;
  let curve = startingCurve(counts, origin);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const score = new LineScore();
    for (let i = 0; i < ages.length; i++) {
      const rate = kannistoRate(curve, ages[i]);
      score.add(ages[i] - origin, (deaths[i] - exposure[i] * rate) * (1 - rate), exposure[i] * rate * (1 - rate) ** 2);
    }
    if (!(score.determinant > 0)) return null;
    const stepB = score.slopeStep;
    const stepA = score.levelStep(stepB);
    // The largest change that the step makes to a logit; beyond 1 the quadratic model is not to be trusted.
    const change = Math.abs(stepA) + AGE_SPAN * Math.abs(stepB);
    const damping = Math.min(1, 1 / change);
    curve = { origin, logA: curve.logA + damping * stepA, b: curve.b + damping * stepB };
    if (change < TOLERANCE) return curve;
  }
  return null;
}

function startingCurve({ ages, deaths, exposure }: AgeCounts, origin: number): KannistoCurve {
  const b = STARTING_SLOPE;
  const weighted = sum(exposure.map((years, i) => years * Math.exp(b * (ages[i] - origin))));
  return { origin, logA: Math.log(sum(deaths) / weighted), b };
}
