import { sum } from "../../numerics/arrays.js";

/** The hazard `a e^(b z) / (1 + a e^(b z))`, where z is the exact age less 80. */
export interface KannistoCurve {
  readonly logA: number;
  readonly b: number;
}

export interface AgeCounts {
  /** The exact age that each cell stands for: the middle of its interval. */
  readonly ages: readonly number[];
  readonly deaths: readonly number[];
  readonly exposure: readonly number[];
}

const ORIGIN = 80;
const MAX_ITERATIONS = 100;
const TOLERANCE = 1e-10;

export function kannistoRate({ logA, b }: KannistoCurve, age: number): number {
  return 1 / (1 + Math.exp(-logA - b * (age - ORIGIN)));
}

/** Poisson maximum likelihood by Fisher scoring. Null when the counts have no optimum. */
export function fitKannisto(counts: AgeCounts): KannistoCurve | null {
  const { ages, deaths, exposure } = counts;
  let curve = startingCurve(counts);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    let scoreA = 0;
    let scoreB = 0;
    let infoAA = 0;
    let infoAB = 0;
    let infoBB = 0;
    for (let i = 0; i < ages.length; i++) {
      const z = ages[i] - ORIGIN;
      const rate = kannistoRate(curve, ages[i]);
      const score = (deaths[i] - exposure[i] * rate) * (1 - rate);
      const info = exposure[i] * rate * (1 - rate) ** 2;
      scoreA += score;
      scoreB += score * z;
      infoAA += info;
      infoAB += info * z;
      infoBB += info * z * z;
    }
    const determinant = infoAA * infoBB - infoAB * infoAB;
    if (!(determinant > 0)) return null;
    const stepA = (infoBB * scoreA - infoAB * scoreB) / determinant;
    const stepB = (infoAA * scoreB - infoAB * scoreA) / determinant;
    // The largest change that the step makes to a logit; beyond 1 the quadratic model is not to be trusted.
    const change = Math.abs(stepA) + 30 * Math.abs(stepB);
    const damping = Math.min(1, 1 / change);
    curve = { logA: curve.logA + damping * stepA, b: curve.b + damping * stepB };
    if (change < TOLERANCE) return curve;
  }
  return null;
}

function startingCurve({ ages, deaths, exposure }: AgeCounts): KannistoCurve {
  const b = 0.11;
  const weighted = sum(exposure.map((years, i) => years * Math.exp(b * (ages[i] - ORIGIN))));
  return { logA: Math.log(sum(deaths) / weighted), b };
}
