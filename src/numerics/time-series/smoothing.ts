import { dot, last, sequence, sum } from "../arrays.js";
import { minimiseFromEach } from "../minimise.js";
import type { SeriesForecast, TimeSeries } from "./series.js";

export type SmoothingMethod = "SIMPLE" | "HOLT" | "DAMPED_HOLT" | "BROWN";

/** `alpha` smooths the level and `beta` the slope, in Holt's own form. `damping` multiplies the slope at each step. */
interface Constants {
  readonly alpha: number;
  readonly beta?: number;
  readonly damping?: number;
}

/** Constants that are left out minimise the squared one-step errors. */
export interface SmoothingSpec extends Partial<Constants> {
  readonly method: SmoothingMethod;
}

export interface SmoothedState {
  readonly level: number;
  readonly slope: number;
}

export interface Smoothing extends Constants {
  readonly method: SmoothingMethod;
  /** One step before the first value. */
  readonly start: SmoothedState;
  readonly variance: number | null;
  readonly converged: boolean;
}

export const CONSTANTS_OF: Record<SmoothingMethod, readonly (keyof Constants)[]> = {
  SIMPLE: ["alpha"],
  HOLT: ["alpha", "beta"],
  DAMPED_HOLT: ["alpha", "beta", "damping"],
  BROWN: ["alpha"],
};
/** The usual bounds on the constants: Hyndman, Koehler, Ord and Snyder (2008). */
const BOUNDS = { alpha: [1e-4, 0.9999], beta: [1e-4, 1], damping: [0.8, 0.98] };
const STARTS = [0.2, 0.5, 0.9];

/** Fits exponential smoothing to several series, with constants that minimise their errors together. */
export function fitSmoothing(spec: SmoothingSpec, group: readonly TimeSeries[]): Smoothing[] {
  const free = CONSTANTS_OF[spec.method].filter((name) => spec[name] === undefined);
  const ruleAt = (point: readonly number[]): Rule => ({
    alpha: NaN,
    ...spec,
    ...Object.fromEntries(free.map((name, i) => [name, point[i]])),
  });
  const squares = (rule: Rule, series: TimeSeries): number => {
    const { errors } = smooth(rule, startOf(rule, series), series);
    return dot(errors, errors);
  };
  // Errors that are only rounding leave nothing to choose between constants.
  const floor = Number.MIN_VALUE + 1e-18 * sum(group.map(({ values }) => dot(values, values)));
  const objective = (point: readonly number[]): number =>
    Math.log(floor + sum(group.map((series) => squares(ruleAt(point), series))));
  const [lower, upper] = [0, 1].map((end) => free.map((name) => BOUNDS[name][end]));
  const starts = STARTS.map((value) => free.map(() => value));
  const { point, converged } =
    free.length > 0 ? minimiseFromEach(objective, starts, { lower, upper }) : { point: [], converged: true };

  const rule = ruleAt(point);
  return group.map((series) => {
    const freedom = series.values.length - (spec.method === "SIMPLE" ? 1 : 2) - free.length / group.length;
    const variance = freedom >= 1 ? squares(rule, series) / freedom : null;
    return { ...rule, start: startOf(rule, series), variance, converged };
  });
}

export function forecastSmoothing(model: Smoothing, series: TimeSeries, horizon: number): SeriesForecast {
  const { errors, states } = smooth(model, model.start, series);
  const { level, slope } = last(states);
  const gains = gainsOf(model);
  // How many of today's slopes have been added to the level after 0, 1, 2... steps.
  const slopes = [0];
  for (const ahead of sequence(1, horizon)) slopes.push(last(slopes) + (model.damping ?? 1) ** ahead);
  return {
    predictions: series.values.map((value, t) => value - errors[t]),
    means: slopes.slice(1).map((count) => level + count * slope),
    weights: slopes.slice(0, -1).map((count, h) => (h === 0 ? 1 : gains.level + count * gains.slope)),
    driftErrors: slopes.slice(1).map(() => 0),
  };
}

type Rule = Constants & { readonly method: SmoothingMethod };

/** The one-step errors, and the state after each value. Through a gap the state follows its own forecast. */
export function smooth(
  rule: Rule,
  start: SmoothedState,
  { times, values }: TimeSeries,
): { errors: number[]; states: SmoothedState[] } {
  const gains = gainsOf(rule);
  const states: SmoothedState[] = [];
  let { level, slope } = start;
  const errors = values.map((value, t) => {
    for (let steps = t === 0 ? 1 : times[t] - times[t - 1]; steps > 0; steps--) {
      slope *= rule.damping ?? 1;
      level += slope;
    }
    const error = value - level;
    level += gains.level * error;
    slope += gains.slope * error;
    states.push({ level, slope });
    return error;
  });
  return { errors, states };
}

/** The share of an error that corrects each part of the state. Brown's smoothing twice over is a case of Holt's. */
function gainsOf({ method, alpha, beta = 0 }: Rule): SmoothedState {
  return method === "BROWN" ? { level: alpha * (2 - alpha), slope: alpha ** 2 } : { level: alpha, slope: alpha * beta };
}

/**
 * The starting state. Brown's is Taylan's (2012); the other methods' errors are linear in it, so least squares gives
 * it.
 */
function startOf(rule: Rule, series: TimeSeries): SmoothedState {
  const { times, values } = series;
  if (rule.method === "BROWN")
    return { level: values[0], slope: (last(values) - values[0]) / (last(times) - times[0]) };

  const zeros = { times, values: values.map(() => 0) };
  const { errors } = smooth(rule, { level: values[0], slope: 0 }, series);
  const byLevel = smooth(rule, { level: -1, slope: 0 }, zeros).errors;
  const [ll, le] = [dot(byLevel, byLevel), dot(byLevel, errors)];
  if (rule.method === "SIMPLE") return { level: values[0] + le / ll, slope: 0 };

  const bySlope = smooth(rule, { level: 0, slope: -1 }, zeros).errors;
  const [ls, ss, se] = [dot(byLevel, bySlope), dot(bySlope, bySlope), dot(bySlope, errors)];
  const slope = (ll * se - ls * le) / (ll * ss - ls * ls);
  return { level: values[0] + (le - ls * slope) / ll, slope };
}
