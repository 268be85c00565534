import { attempt, invalid, Problem, type Warning } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import { last, mean, sum } from "../../numerics/arrays.js";
import { poissonDeviance, poissonLogLikelihood } from "../../numerics/poisson.js";
import { HIGHEST_AGE } from "../core/ages.js";
import type { Schedule } from "../core/schedule.js";
import { LAST_STEADY_AGE, type LawCell, selectCells } from "./cells.js";
import { type Estimate, estimateLaw, type LawEstimator, type LocalSearch } from "./estimate.js";
import { coversAllAges, LAWS, type Law, type LawDefinition, slopeOf } from "./laws.js";

export interface LawSpec {
  readonly law: Law;
  /** Default: every age for a law of all ages, else from 60; for least squares, up to 99. */
  readonly ages?: Range;
  /** Default: Poisson with counts; else least squares, on log rates for a law of all ages. */
  readonly estimator?: LawEstimator;
  /** The age at which z is 0. Default: 0. */
  readonly originAge?: number;
}

export interface LawCurve {
  readonly law: Law;
  readonly originAge: number;
  /** In the order of the law's definition. */
  readonly parameters: readonly number[];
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
  readonly deviance: number | null;
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;
  readonly warnings: readonly Warning[];
}

const FIRST_OLD_AGE = 60;
/** Keeps the Gaussian likelihood of a perfect fit finite. */
const LEAST_VARIANCE = 1e-30;

/** The death rate of the interval that starts at an age. A group takes that of its middle. */
export type LawRates = (age: number, width?: number) => number;

export function lawRates({ law, originAge, parameters }: LawCurve): LawRates {
  const rateAt = LAWS[law].curve(parameters);
  return (age, width = 1) => rateAt(age + (width - 1) / 2 - originAge);
}

/** Fits a law to one schedule. */
export function fitLaw(schedule: Schedule, spec: LawSpec, local?: LocalSearch): LawFit {
  const { law, originAge = 0 } = spec;
  const definition = LAWS[law];
  const { ages, estimator } = withDefaults(schedule, spec);
  const { cells, warnings } = selectCells(schedule, ages, estimator, definition.parameters.length);
  checkOrigin(law, originAge, cells);

  // Counted from the middle of the data, the parameters are far less entangled.
  const movable = definition.parameters.some((each) => each.followsOrigin);
  const centre = movable ? mean(cells.map((cell) => cell.middle)) : originAge;
  const centred = cells.map(({ middle, mx, exposure }) => ({ z: middle - centre, mx, exposure }));
  const start = local?.start && moved(definition, local.start, centre - originAge);
  const estimate = estimateLaw(definition, centred, estimator, local && { start });
  const rateAt = definition.curve(estimate.parameters);
  const fitted = centred.map(({ z }) => rateAt(z));
  const quality = qualityOf(cells, fitted, estimator);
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
    aic: 2 * parameters.length - 2 * quality.logLikelihood,
    bic: Math.log(cells.length) * parameters.length - 2 * quality.logLikelihood,
    warnings: [...warnings, ...warningsOf(definition, estimate, cells)],
  };
}

/** Several laws on the same cells by the same estimator, the lowest AIC first. One with more parameters than cells is left out. */
export function rankLaws(schedule: Schedule, laws: readonly Law[], spec: Omit<LawSpec, "law">): LawFit[] {
  if (laws.length === 0) throw invalid("laws is empty; name at least one, or leave it out.", "laws");
  const shared = withDefaults(schedule, { ...spec, law: laws.find((law) => !coversAllAges(law)) ?? laws[0] });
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

/** The completed age at which a logistic law's rate rises fastest; Kannisto's is 0.5 there. Null for other laws. */
export function inflectionAge({ law, originAge, parameters }: LawCurve): number | null {
  const deceleration = LAWS[law].parameters.findIndex(({ name }) => name === LAWS[law].deceleration);
  const age = originAge - Math.log(parameters[deceleration]) / slopeOf(LAWS[law], parameters);
  return Number.isFinite(age) ? age : null;
}

function withDefaults(schedule: Schedule, { law, ages, estimator }: LawSpec): { ages: Range; estimator: LawEstimator } {
  const leastSquares = coversAllAges(law) ? "LOG_LEAST_SQUARES" : "LEAST_SQUARES";
  const chosen = estimator ?? (schedule.counts ? "POISSON" : leastSquares);
  const isSwayed = chosen !== "POISSON" && last(schedule.ages) > LAST_STEADY_AGE + 1;
  const usual = { ...(!coversAllAges(law) && { from: FIRST_OLD_AGE }), ...(isSwayed && { to: LAST_STEADY_AGE }) };
  return { ages: ages ?? usual, estimator: chosen };
}

function checkOrigin(law: Law, originAge: number, [first]: readonly LawCell[]): void {
  if (!(Math.abs(originAge) <= HIGHEST_AGE)) {
    throw invalid(`originAge is ${originAge}; it runs from -${HIGHEST_AGE} to ${HIGHEST_AGE}.`, "originAge");
  }
  if (coversAllAges(law) && originAge !== 0) {
    throw invalid(`The ${LAWS[law].title} law counts age from birth; leave originAge out.`, "originAge");
  }
  if (law === "WEIBULL" && first.middle <= originAge) {
    throw invalid(`The Weibull law has no rate at age ${first.age}; fit ages above its origin, ${originAge}.`, "ages");
  }
}

/** The same curve with its origin `years` later. */
function moved(law: LawDefinition, parameters: readonly number[], years: number): number[] {
  return parameters.map((value, i) =>
    law.parameters[i].followsOrigin ? value * Math.exp(slopeOf(law, parameters) * years) : value,
  );
}

function qualityOf(
  cells: readonly LawCell[],
  fitted: readonly number[],
  estimator: LawEstimator,
): Pick<LawFit, "residuals" | "sse" | "deviance" | "logLikelihood"> {
  const errors = cells.map(({ mx }, i) => mx - fitted[i]);
  const sse = sum(errors.map((error) => error ** 2));
  if (estimator === "POISSON") {
    const deviances = cells.map(({ mx, exposure }, i) => poissonDeviance(mx * exposure, fitted[i] * exposure));
    return {
      residuals: deviances.map((deviance, i) => Math.sign(errors[i]) * Math.sqrt(deviance)),
      sse,
      deviance: sum(deviances),
      logLikelihood: sum(cells.map(({ mx, exposure }, i) => poissonLogLikelihood(mx * exposure, fitted[i] * exposure))),
    };
  }
  const residuals = estimator === "LEAST_SQUARES" ? errors : cells.map(({ mx }, i) => Math.log(mx / fitted[i]));
  const variance = Math.max(LEAST_VARIANCE, mean(residuals.map((residual) => residual ** 2)));
  return {
    residuals,
    sse,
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
export function costOfLaw(law: Law): number {
  return coversAllAges(law) ? 15 : 0.5;
}
