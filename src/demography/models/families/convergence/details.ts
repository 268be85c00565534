import { groupBy, sum } from "../../../../numerics/arrays.js";
import { standardImprovement } from "../../standard-schedule.js";
import { HALF_LIVES, type Predictor, predictorsOf } from "./predictors.js";
import type { Reference } from "./reference.js";
import type { OriginState } from "./state.js";
import { risksOf, type Uncertainty, uncertaintyOf, type Variances } from "./uncertainty.js";

/** What is learnt from other countries. `npm run forecast:estimate` estimates it. */
export interface Constants {
  readonly reference: Reference;
  readonly coefficients: Readonly<Record<Predictor, number>>;
  readonly variances: Variances;
}

/** A fall in the log rates, by age, of which half comes about in each `halfLife` years. */
export interface Fall {
  readonly amounts: readonly number[];
  readonly halfLife: number;
}

/** All that the forecast needs beside `ax`, so that new constants never move a stored scenario. */
export interface ConvergenceDetails {
  /** What a shock adds to `ax` in the last year, and the part of it that the forecast starts with. */
  readonly excess: readonly number[];
  readonly lingering: readonly number[];
  /** The yearly improvement that every population tends to. */
  readonly longRun: readonly number[];
  readonly falls: readonly Fall[];
  readonly cohorts: { readonly improvements: readonly number[]; readonly halfLife: number };
  readonly uncertainty: Uncertainty;
}

const COHORT_HALF_LIFE = 30;

export function detailsFrom(state: OriginState, { reference, coefficients, variances }: Constants): ConvergenceDetails {
  const predictors = predictorsOf(state, reference);
  const byHalfLife = groupBy(Object.keys(HALF_LIVES) as Predictor[], (name) => HALF_LIVES[name]);
  return {
    excess: state.excess,
    lingering: state.lingering,
    longRun: standardImprovement(state.grid),
    falls: [...byHalfLife].map(([halfLife, names]) => ({
      halfLife,
      amounts: state.start.map((_, x) => sum(names.map((name) => coefficients[name] * predictors[name][x]))),
    })),
    cohorts: { improvements: state.byCohort, halfLife: COHORT_HALF_LIFE },
    uncertainty: uncertaintyOf(state, risksOf(state, reference), variances),
  };
}
