import type { Warning } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import { interpolateLinearly } from "../../numerics/interpolation.js";
import type { Interval } from "../../numerics/intervals.js";
import type { SeriesModel, SeriesSpec } from "../../numerics/time-series/series-model.js";
import type { AgeGrid } from "../core/ages.js";
import type { Sex } from "../core/sex.js";

export type Estimator = "POISSON" | "SVD" | "SUM_AND_REGRESS" | "WEIGHTED_LEAST_SQUARES" | "GIBBS_SAMPLING";
export type JumpOff = "FITTED" | "OBSERVED";

/** What a spec and its resolved form have in common, beside the family's own options. */
interface ModelChoice {
  /** A key of the registry. */
  readonly family: string;
  /** Codes of the populations that share a common factor, for a family that has one. */
  readonly group?: readonly string[];
  /** How a cohort term is carried forward. Default: by the family's own ARIMA model. */
  readonly cohortModel?: SeriesSpec;
}

/** The most populations that a `group` may name. */
export const LARGEST_GROUP = 200;

/** A model as a caller asks for it. */
export interface ModelSpec extends ModelChoice {
  readonly estimator?: Estimator;
  readonly ages?: Range;
  readonly openAge?: number;
  /** The lower bounds of the intervals that the counts are added up into. */
  readonly regroupAges?: readonly number[];
  readonly years?: Range;
  readonly excludeYears?: readonly number[];
  /** Set by a family that must know each interval's ages. A fit leaves an open interval out, and a forecast completes a low one. */
  readonly needsClosedAges?: boolean;
  /** A low open interval is split into older ages for the fit, along the curve that completes its life table. */
  readonly completesAges?: boolean;
}

/** A spec with its estimator, ages and years settled. */
export interface ResolvedModelSpec extends ModelChoice {
  readonly estimator: Estimator;
  readonly grid: AgeGrid;
  readonly years: readonly number[];
  /** The data's open age, where the grid goes on beyond it. */
  readonly completedFrom?: number;
  /** Years of rates alone, in age groups that do not fit the grid. */
  readonly yearsLeftOut?: readonly number[];
  /** The term fitted to the whole `group`. */
  readonly commonFactor?: CommonFactor;
}

/** What is fitted once for a whole group: a term that its members share, each member's own index, or the trends that they follow. */
export interface CommonFactor extends Partial<PeriodTerm> {
  /** JSON that only the model's family reads. */
  readonly trends?: Readonly<Partial<Record<Sex, unknown>>>;
  readonly indices?: readonly { readonly code: string; readonly sex: Sex; readonly kt: readonly number[] }[];
  readonly warnings: readonly Warning[];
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
export interface Estimate<Details = unknown> {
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
  readonly goodness?: Partial<Goodness>;
  readonly posterior?: Posterior;
  /** JSON that only the model's family reads. */
  readonly details?: Details;
}

/** The central 95% of a Bayesian model's parameters. */
export interface Posterior {
  readonly lower: Pick<Estimate, "ax" | "terms">;
  readonly upper: Pick<Estimate, "ax" | "terms">;
  /** These come from sampling. */
  readonly drift?: Interval;
  readonly draws?: number;
  readonly rHat?: number;
}

export interface EstimatedModel<Details = unknown> extends ResolvedModelSpec, Estimate<Details> {
  /** `cohortModel`, fitted. */
  readonly cohortSeries?: SeriesModel;
}

/** A model with its goodness of fit. Plain JSON, because scenarios store it. */
export interface FittedModel extends EstimatedModel, Goodness {
  /** Null when the rates never change. */
  readonly varianceExplained: number | null;
}

/** The log death rate that a value on the link's scale stands for. */
export function logRateOf(link: Link | undefined, value: number): number {
  // From m = q / (1 - q / 2).
  return link === "LOGIT" ? -Math.log(0.5 + Math.exp(-value)) : value;
}

/** The fitted log death rates of one year, given by its position, as the model's terms add up to them. */
export function sumOfTerms({ grid, years, link, ax, terms, cohort }: EstimatedModel, yearIndex: number): number[] {
  return grid.ages.map((age, x) => {
    let value = ax ? ax[x] : 0;
    for (const { bx, kt } of terms) value += bx[x] * kt[yearIndex];
    if (cohort) value += cohort.bx[x] * interpolateLinearly(cohort.birthYears, cohort.gc, years[yearIndex] - age);
    return logRateOf(link, value);
  });
}
