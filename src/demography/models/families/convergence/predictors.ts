import { clamp, dot, sum } from "../../../../numerics/arrays.js";
import { interpolateLinearly } from "../../../../numerics/interpolation.js";
import type { AgeGrid } from "../../../core/ages.js";
import { middleAges, standardImprovement } from "../../standard-schedule.js";
import { ageKernel } from "../improvement-rates/experience.js";
import { type Reference, referenceRates } from "./reference.js";
import type { OriginState } from "./state.js";

/**
 * What is known at the origin to make rates fall faster or slower than the standard, each with the years in which half
 * of its effect comes about. The errors of a back-test hardly change when a half-life is halved or doubled.
 */
export const HALF_LIVES = {
  lead: 6,
  residual: 1,
  shock: 1.5,
  gap: 25,
  gapDetail: 5,
  sexGap: 15,
  paceOfChildren: 15,
  paceAt20: 15,
  paceAt50: 15,
  paceAt70: 15,
  paceAt90: 15,
};

export type Predictor = keyof typeof HALF_LIVES;

/** In years of age, of the kernel that parts the gap from its detail. */
const BANDWIDTH = 6;
/** The gaps that most countries of the estimation showed. Rates far below the reference are often under-registered. */
const GAPS = { least: -0.3, most: 1.8, detail: 0.4 };
/** Few residuals in the estimation were larger. After a gap in the data one can be, and is no sign of a new pace. */
const LARGEST_RESIDUAL = 0.02;
const PACE_AGES = [0, 20, 50, 70, 90];

/**
 * The coefficients were learnt on countries, whose trends have about this credibility. Türkiye's provinces, which are
 * small and have short series, did better on the standard pace, so below it the corrections fade with its square.
 */
const FULL_CREDIBILITY = 0.6;

/** Each predictor's values by age. Times its coefficient, a value is the whole fall that it brings to the log rate. */
export function predictorsOf(state: OriginState, reference: Reference): Record<Predictor, readonly number[]> {
  const { grid } = state;
  const trust = Math.min(1, state.credibility / FULL_CREDIBILITY) ** 2;
  const { toOwnSex, ofOwnSex } = gapsOf(state, reference);
  const gap = locallyLinear(grid, toOwnSex);
  const [ages, standard] = [middleAges(grid), standardImprovement(grid)];
  const paceAt = (knot: number): number[] => {
    const heights = PACE_AGES.map((age) => Number(age === knot));
    return ages.map((age, x) => trust * standard[x] * interpolateLinearly(PACE_AGES, heights, age));
  };
  return {
    lead: state.lead.map((each) => trust * each),
    residual: state.residual.map((each) => clamp(each, -LARGEST_RESIDUAL, LARGEST_RESIDUAL)),
    shock: state.lingering,
    gap: gap.map((each) => trust * clamp(each, GAPS.least, GAPS.most)),
    gapDetail: toOwnSex.map((each, x) => trust * clamp(each - gap[x], -GAPS.detail, GAPS.detail)),
    sexGap: ofOwnSex,
    paceOfChildren: paceAt(0),
    paceAt20: paceAt(20),
    paceAt50: paceAt(50),
    paceAt70: paceAt(70),
    paceAt90: paceAt(90),
  };
}

/**
 * How far the log rates stand above the reference's for their sex, and how far those stand above its rates for both
 * sexes. Both are zero before the reference begins.
 */
export function gapsOf(
  { grid, sex, origin, start }: OriginState,
  reference: Reference,
): Record<"toOwnSex" | "ofOwnSex", number[]> {
  const rates = referenceRates(reference, grid, origin);
  return {
    toOwnSex: start.map((rate, x) => (rates ? rate - rates[sex][x] : 0)),
    ofOwnSex: start.map((_, x) => (rates ? rates[sex][x] - rates.TOTAL[x] : 0)),
  };
}

/** Smooths by a weighted line through each age's neighbours. A weighted mean would bend at the first and last ages. */
function locallyLinear(grid: AgeGrid, values: readonly number[]): number[] {
  const ages = middleAges(grid);
  return ageKernel(grid, BANDWIDTH).map((near, x) => {
    const centre = dot(near, ages) / sum(near);
    const leverage = near.map((weight, y) => weight * (ages[y] - centre));
    const spread = dot(leverage, ages);
    return dot(near, values) / sum(near) + (spread > 1e-9 ? ((ages[x] - centre) * dot(leverage, values)) / spread : 0);
  });
}
