import { clamp } from "../../../../numerics/arrays.js";
import { interpolateLinearly } from "../../../../numerics/interpolation.js";
import { middleAges } from "../../standard-schedule.js";
import { type Disturbance, samplingDisturbances, sensitivitiesOf } from "../improvement-rates/uncertainty.js";
import { gapsOf, HALF_LIVES } from "./predictors.js";
import type { Reference } from "./reference.js";
import { meanOverAges, type OriginState } from "./state.js";

/** The variance of an error that many ages share: each figure multiplies the square of its namesake in `Risks`. */
export interface SharedVariances {
  readonly transitory: number;
  /** These add to the variance of each year's permanent step. */
  readonly permanent: number;
  readonly roughness: number;
  readonly gap: number;
  /** These add to the variance of the trend. */
  readonly trend: number;
  readonly lead: number;
  readonly doubt: number;
  readonly roughnessInTrend: number;
  readonly gapInTrend: number;
  /** This is the variance of how much of a shock passes. */
  readonly shock: number;
}

/** The variance of the error that an age has to itself. The arrays are at `OWN_ERROR_AGES`. */
export interface OwnVariances {
  /** Times one over the expected deaths. It is above 1, because the starting rate has sampling error too. */
  readonly sampling: number;
  readonly transitory: readonly number[];
  readonly permanent: readonly number[];
  readonly trend: readonly number[];
}

export interface Variances {
  readonly allAges: SharedVariances;
  readonly youngAges: SharedVariances;
  readonly ownAge: OwnVariances;
}

/** What makes one population's future less certain than another's. */
export type Risks = Record<"roughness" | "gap" | "lead" | "doubt" | "shock", number>;

export interface SharedError extends Disturbance {
  /** The standard deviation that a shock at the origin comes to add, and the years in which it gets half way. */
  readonly shock: number;
  readonly shockHalfLife: number;
}

export interface Uncertainty {
  readonly shared: readonly SharedError[];
  /** With its arrays on the model's ages. */
  readonly ownAge: OwnVariances;
  readonly exposure: readonly number[];
}

export const OWN_ERROR_AGES = [1, 10, 20, 30, 42, 55, 75, 95];
/** How strongly each age feels a shared error: straight lines through these points, level beyond them. */
const PROFILES = {
  allAges: { ages: [75, 105], loadings: [1, 0.5] },
  youngAges: { ages: [40, 75], loadings: [1, 0] },
};
const FEWEST_DEATHS = 0.1;
/** About the largest mean gap in the estimation. Intervals do not widen further beyond it. */
const LARGEST_GAP = 0.9;

export function risksOf(state: OriginState, reference: Reference): Risks {
  const mean = (values: readonly number[]): number => meanOverAges(state, values);
  return {
    roughness: state.roughness,
    gap: clamp(mean(gapsOf(state, reference).toOwnSex), 0, LARGEST_GAP),
    lead: mean(state.lead),
    doubt: 1 - state.credibility,
    // A small shock may be the start of a large one, so the doubt grows more slowly than its size.
    shock: Math.sqrt(mean(state.lingering)),
  };
}

export function uncertaintyOf(state: OriginState, risks: Risks, variances: Variances): Uncertainty {
  const { grid, start, exposure } = state;
  const ages = middleAges(grid);
  // While a shock lasts, the level beneath it moves on unseen.
  const unseenYears = state.shockChances.reduce((years, chance) => chance * (years + 1), 0);
  const broad = (["allAges", "youngAges"] as const).map((name): SharedError => {
    const [profile, of] = [PROFILES[name], variances[name]];
    const part = (risk: keyof Risks): number => of[risk] * risks[risk] ** 2;
    const step = of.permanent + part("roughness") + part("gap");
    const unsettled = of.roughnessInTrend * risks.roughness ** 2 + of.gapInTrend * risks.gap ** 2;
    return {
      loadings: ages.map((age) => interpolateLinearly(profile.ages, profile.loadings, age)),
      passing: Math.sqrt(of.transitory + step * unseenYears),
      lasting: Math.sqrt(step),
      trend: Math.sqrt(of.trend + part("lead") + part("doubt") + unsettled),
      shock: Math.sqrt(part("shock")),
      shockHalfLife: HALF_LIVES.shock,
    };
  });
  const deaths = exposure.map((personYears, x) => Math.max(FEWEST_DEATHS, personYears * Math.exp(start[x])));
  const sampling = samplingDisturbances(grid, sensitivitiesOf(grid, start), deaths);
  const { sampling: ofSampling, transitory, permanent, trend } = variances.ownAge;
  const byAge = (values: readonly number[]): number[] =>
    ages.map((age) => interpolateLinearly(OWN_ERROR_AGES, values, age));
  return {
    shared: [...broad, ...sampling.map((error) => ({ ...error, shock: 0, shockHalfLife: HALF_LIVES.shock }))].filter(
      ({ loadings }) => loadings.some((loading) => loading !== 0),
    ),
    ownAge: { sampling: ofSampling, transitory: byAge(transitory), permanent: byAge(permanent), trend: byAge(trend) },
    exposure,
  };
}
