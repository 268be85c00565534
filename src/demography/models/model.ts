import type { AgeGrid } from "../ages.js";
import type { FamilyOptions, FurtherFamily } from "../families/registry.js";
import type { Warning } from "../problem.js";
import type { Range } from "../range.js";

export type LeeCarterFamily = "LEE_CARTER" | "LEE_MILLER" | "BOOTH_MAINDONALD_SMITH";
export type ModelFamily = LeeCarterFamily | FurtherFamily;
export type Estimator = "POISSON" | "SVD" | "SUM_AND_REGRESS" | "WEIGHTED_LEAST_SQUARES";
export type SecondStage = "NONE" | "TOTAL_DEATHS" | "LIFE_EXPECTANCY" | "DEATHS_BY_AGE";
export type JumpOff = "FITTED" | "OBSERVED";

/** The choices that pass from a request to its spec as they are. */
interface ModelOptions extends FamilyOptions {
  readonly family: ModelFamily;
  readonly secondStage?: SecondStage;
  /** The deaths that stand in for none, where the estimator needs a logarithm. */
  readonly zeroDeaths?: number;
  /** Without a penalty, cross-validation chooses one. */
  readonly bxSmoothing?: { readonly penalty?: number };
}

/** A model as a caller asks for it. */
export interface ModelRequest extends ModelOptions {
  readonly estimator?: Estimator;
  readonly ages?: Range;
  readonly openAge?: number;
  readonly years?: Range;
  readonly excludeYears?: readonly number[];
}

/** A request with its estimator and its cells settled. */
export interface ModelSpec extends ModelOptions {
  readonly estimator: Estimator;
  readonly grid: AgeGrid;
  readonly years: readonly number[];
}

export interface PeriodTerm {
  readonly bx: readonly number[];
  readonly kt: readonly number[];
}

/** A cell's birth year is its year less the lower bound of its age. */
export interface CohortTerm {
  readonly bx: readonly number[];
  /** Ascending. The cells of any other cohort were left out of the fit. */
  readonly birthYears: readonly number[];
  readonly gc: readonly number[];
}

/** What is linear in the parameters: the log of the death rate, or the logit of the one-year probability of dying. */
export type Link = "LOG" | "LOGIT";

export interface Goodness {
  /** Null without counts. */
  readonly deviance: number | null;
  readonly logLikelihood: number | null;
  readonly cellCount: number;
}

/** What an estimator finds: `link(x, t) = ax + the sum over terms of bx kt + bx gc`. */
export interface Estimate {
  /** Default: `LOG`. */
  readonly link?: Link;
  readonly ax: readonly number[] | null;
  readonly terms: readonly PeriodTerm[];
  readonly cohort?: CohortTerm;
  /** Less the constraints that identify them. */
  readonly parameterCount: number;
  readonly converged: boolean;
  readonly warnings: readonly Warning[];
  /** Takes the place of the Poisson figures, for a model with another likelihood. */
  readonly goodness?: Goodness;
  /** JSON that only the model's family reads. */
  readonly details?: unknown;
}

export interface EstimatedModel extends ModelSpec, Estimate {}

/** Plain JSON, because scenarios store it. */
export interface FittedModel extends EstimatedModel, Goodness {
  /** Null when the rates never change. */
  readonly varianceExplained: number | null;
}

/** The log death rate that a value on the link's scale stands for. */
export function logRateOf(link: Link | undefined, value: number): number {
  // From m = q / (1 - q / 2).
  return link === "LOGIT" ? -Math.log(0.5 + Math.exp(-value)) : value;
}
