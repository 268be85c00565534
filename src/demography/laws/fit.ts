import { attempt, invalid, Problem, type Warning } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import { last, mean, sum } from "../../numerics/arrays.js";
import { poissonDeviance, poissonLogLikelihood } from "../../numerics/poisson.js";
import type { Schedule } from "../core/schedule.js";
import type { Sex } from "../core/sex.js";
import { fittedWidth, LAST_STEADY_AGE, type LawCell, selectCells } from "./cells.js";
import { checkOrigin, type LawCurve, peakWarnings } from "./curve.js";
import { freeParameterCount, hasMovableOrigin, type LawDefinition, moved } from "./definition.js";
import { type Estimate, estimateLaw, type LawEstimator, type Search } from "./estimate.js";
import { coversAllAges, LAWS, type Law } from "./laws.js";

export interface LawSpec {
  readonly law: Law;
  /** Default: every age for a law of all ages, 80-89 for Coale and Kisker's, else from 60; for least squares, up to 99. */
  readonly ages?: Range;
  /** Default: Poisson with counts; else least squares, on log rates for a law of all ages. */
  readonly estimator?: LawEstimator;
  /** The age at which z is 0. Default: 0. */
  readonly originAge?: number;
  /** Whose rates they are, for a law with a parameter that is fixed by sex. Default: both sexes'. */
  readonly sex?: Sex;
}

export interface LawFit extends LawCurve {
  readonly estimator: LawEstimator;
  readonly converged: boolean;
  /** Lower bounds of the intervals that were fitted. */
  readonly ages: readonly number[];
  readonly observed: readonly number[];
  readonly fitted: readonly number[];
  readonly residuals: readonly number[];
  readonly sse: number;
  readonly rmse: number;
  /** Null where the observed rates are all the same. */
  readonly rSquared: number | null;
  /** Pearson's. Null without counts. */
  readonly chiSquare: number | null;
  readonly deviance: number | null;
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;
  readonly warnings: readonly Warning[];
}

const FIRST_OLD_AGE = 60;
/** Coale and Kisker trust no rate much beyond 85, so their curve is fitted to the ten ages that end here, or sooner. */
const COALE_KISKER_AGES = { end: 90, span: 10 };
/** Keeps the Gaussian likelihood of a perfect fit finite. */
const LEAST_VARIANCE = 1e-30;

/** Fits a law to one schedule. */
export function fitLaw(schedule: Schedule, spec: LawSpec, search: Search = {}): LawFit {
  const { law, originAge = 0, sex = "TOTAL" } = spec;
  const definition = LAWS[law];
  const parameterCount = freeParameterCount(definition);
  const { ages, estimator } = withDefaults(schedule, spec);
  const { cells, warnings } = selectCells(schedule, ages, estimator, parameterCount);
  checkOrigin(law, originAge);
  if (law === "WEIBULL" && cells[0].middle <= originAge) {
    throw invalid(
      `The Weibull law has no rate at age ${cells[0].age}; fit ages above its origin, ${originAge}.`,
      "ages",
    );
  }

  // Counted from the middle of the data, the parameters are far less entangled.
  const centre = hasMovableOrigin(definition) ? mean(cells.map((cell) => cell.middle)) : originAge;
  const centred = cells.map(({ middle, mx, exposure }) => ({ z: middle - centre, mx, exposure }));
  const start = search.start && moved(definition, search.start, centre - originAge);
  const end = last(cells).age + (fittedWidth(schedule, schedule.ages.indexOf(last(cells).age)) ?? 1);
  const estimate = estimateLaw(boundedFor(definition, sex, end - centre), centred, estimator, { ...search, start });
  const rateAt = definition.curve(estimate.parameters);
  const fitted = centred.map(({ z }) => rateAt(z));
  const quality = { ...errorsOf(cells, fitted), ...likelihoodOf(cells, fitted, estimator) };
  const parameters = moved(definition, estimate.parameters, originAge - centre);
  if (!Number.isFinite(quality.logLikelihood + quality.sse + sum(parameters))) {
    throw new Problem("RATES_OUT_OF_RANGE", `These death rates are too extreme for the ${definition.title} law.`);
  }
  return {
    law,
    originAge,
    parameters,
    estimator,
    converged: estimate.converged,
    ages: cells.map((cell) => cell.age),
    observed: cells.map((cell) => cell.mx),
    fitted,
    ...quality,
    aic: 2 * parameterCount - 2 * quality.logLikelihood,
    bic: Math.log(cells.length) * parameterCount - 2 * quality.logLikelihood,
    warnings: [
      ...warnings,
      ...warningsOf(definition, estimate, cells),
      ...peakWarnings({ law, originAge, parameters }),
    ],
  };
}

/** Several laws on the same cells by the same estimator, the lowest AIC first. One with more parameters than cells is left out. */
export function rankLaws(schedule: Schedule, laws: readonly Law[], spec: Omit<LawSpec, "law">): LawFit[] {
  if (laws.length === 0) throw invalid("laws is empty; name at least one, or leave it out.", "laws");
  // The law that sets the default ages is an ordinary one of old age, if there is one.
  const ofOldAge = laws.filter((law) => !coversAllAges(law));
  const leading = ofOldAge.find((law) => law !== "COALE_KISKER") ?? ofOldAge.at(0) ?? laws[0];
  const shared = withDefaults(schedule, { ...spec, law: leading });
  const results = [...new Set(laws)].map((law) => ({
    law,
    fit: attempt(() => fitLaw(schedule, { ...spec, ...shared, law })),
  }));
  const fits = results.flatMap(({ fit }) => (fit instanceof Problem ? [] : [fit]));
  const leftOut = results.flatMap(({ law, fit }): Warning[] => {
    if (!(fit instanceof Problem)) return [];
    if (fit.code !== "TOO_FEW_AGES" || fits.length === 0) throw fit;
    return [{ code: "LAW_LEFT_OUT", message: `The ${LAWS[law].title} law is not ranked. ${fit.message}` }];
  });
  return fits.map((fit) => ({ ...fit, warnings: [...fit.warnings, ...leftOut] })).sort((a, b) => a.aic - b.aic);
}

function withDefaults(schedule: Schedule, { law, ages, estimator }: LawSpec): { ages: Range; estimator: LawEstimator } {
  const leastSquares = coversAllAges(law) ? "LOG_LEAST_SQUARES" : "LEAST_SQUARES";
  const chosen = estimator ?? (schedule.counts ? "POISSON" : leastSquares);
  const hasErraticAges = chosen !== "POISSON" && last(schedule.ages) > LAST_STEADY_AGE + 1;
  const usual = { ...(hasErraticAges && { to: LAST_STEADY_AGE }), ...usualAges(schedule, law) };
  return { ages: ages ?? usual, estimator: chosen };
}

function usualAges(schedule: Schedule, law: Law): Range {
  if (law !== "COALE_KISKER") return coversAllAges(law) ? {} : { from: FIRST_OLD_AGE };
  const { end, span } = COALE_KISKER_AGES;
  const closedEnd = Math.min(end, schedule.end ?? last(schedule.ages));
  return { from: closedEnd - span, to: closedEnd - 1 };
}

/** The law with the bounds that this data sets: a fixed parameter has no room, and life ends after the last z. */
function boundedFor(law: LawDefinition, sex: Sex, endOfAges: number): LawDefinition {
  const parameters = law.parameters.map((each) => {
    if (each.fixed) return { ...each, lower: each.fixed[sex], upper: each.fixed[sex] };
    return each.endsLife ? { ...each, lower: Math.max(each.lower, endOfAges) } : each;
  });
  return { ...law, parameters };
}

/** How near the fitted rates come to the observed ones, whatever the estimator. */
function errorsOf(
  cells: readonly LawCell[],
  fitted: readonly number[],
): Pick<LawFit, "sse" | "rmse" | "rSquared" | "chiSquare"> {
  const squares = cells.map(({ mx }, i) => (mx - fitted[i]) ** 2);
  const sse = sum(squares);
  const meanRate = mean(cells.map(({ mx }) => mx));
  const chiSquare = sum(cells.map(({ exposure }, i) => (exposure * squares[i]) / fitted[i]));
  const varies = cells.some(({ mx }) => mx !== cells[0].mx);
  return {
    sse,
    rmse: Math.sqrt(sse / cells.length),
    rSquared: varies ? 1 - sse / sum(cells.map(({ mx }) => (mx - meanRate) ** 2)) : null,
    chiSquare: Number.isFinite(chiSquare) ? chiSquare : null,
  };
}

function likelihoodOf(
  cells: readonly LawCell[],
  fitted: readonly number[],
  estimator: LawEstimator,
): Pick<LawFit, "residuals" | "deviance" | "logLikelihood"> {
  const errors = cells.map(({ mx }, i) => mx - fitted[i]);
  if (estimator === "POISSON") {
    const deviances = cells.map(({ mx, exposure }, i) => poissonDeviance(mx * exposure, fitted[i] * exposure));
    return {
      residuals: deviances.map((deviance, i) => Math.sign(errors[i]) * Math.sqrt(deviance)),
      deviance: sum(deviances),
      logLikelihood: sum(cells.map(({ mx, exposure }, i) => poissonLogLikelihood(mx * exposure, fitted[i] * exposure))),
    };
  }
  const residuals = estimator === "LEAST_SQUARES" ? errors : cells.map(({ mx }, i) => Math.log(mx / fitted[i]));
  const variance = Math.max(LEAST_VARIANCE, mean(residuals.map((residual) => residual ** 2)));
  return {
    residuals,
    deviance: null,
    logLikelihood: (-cells.length / 2) * (Math.log(2 * Math.PI * variance) + 1),
  };
}

function warningsOf({ title }: LawDefinition, { converged, atBound }: Estimate, cells: readonly LawCell[]): Warning[] {
  const warnings: Warning[] = [];
  if (!converged) {
    const message = `The ${title} law reached no optimum on ages ${cells[0].age}-${last(cells).age}; these are the best parameters found.`;
    warnings.push({ code: "NOT_CONVERGED", message });
  }
  if (atBound.length > 0) {
    const message = `The ${title} law fits best with ${atBound.join(", ")} at the limit of what it allows.`;
    warnings.push({ code: "PARAMETER_AT_BOUND", message });
  }
  return warnings;
}

/** The milliseconds that `fitLaw` takes, roughly, as measured on national data. */
export function costOfLaw(law: Law, reach: Search["reach"] = "WIDE"): number {
  if (!coversAllAges(law)) return 0.5;
  return reach === "WIDE" && LAWS[law].humpStarts ? 100 : 15;
}
