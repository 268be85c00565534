import { dot, last, sequence, sum } from "../arrays.js";
import { minimiseFromEach } from "../minimise.js";
import { type ArimaProcess, filterArima, impulseResponse } from "./arima-filter.js";
import type { SeriesForecast, TimeSeries } from "./series.js";

export type ArimaEstimator = "EXACT_LIKELIHOOD" | "UNCONDITIONAL_LEAST_SQUARES";

export interface ArimaSpec {
  /** An order that is left out is chosen by AICc. */
  readonly p?: number;
  readonly d: number;
  readonly q?: number;
  /** A linear trend. Two differences leave none to estimate. */
  readonly drift: boolean;
  readonly estimator: ArimaEstimator;
}

export function withArimaDefaults(spec: Partial<ArimaSpec>): ArimaSpec {
  return { d: 1, drift: true, estimator: "EXACT_LIKELIHOOD", ...spec };
}

export interface Arima extends ArimaProcess {
  readonly method: "ARIMA";
  readonly estimator: ArimaEstimator;
  readonly drift: number | null;
  readonly variance: number;
  /** Null where the series is fitted exactly. */
  readonly logLikelihood: number | null;
  readonly aicc: number | null;
  readonly converged: boolean;
}

export const HIGHEST_ORDER = 5;
const LARGEST_PARTIAL = 0.9999;
/** A chosen order keeps its roots this far from the unit circle: Hyndman and Khandakar (2008). */
const ROOT_MARGIN = 1.01;

/** The values that the likelihood counts: all but the first `d` consecutive ones and any before them. */
export function usableCount(series: TimeSeries, d: number): number {
  return fromFirstRun(series, d).times.length - d;
}

/** The fewest values that give the coefficients, the variance and a finite AICc. */
export function fewestUsable({ p = 0, d, q = 0, drift }: ArimaSpec): number {
  return p + q + (d === 0 ? 1 : 0) + (drift && d < 2 ? 1 : 0) + 3;
}

export function fitArima(spec: ArimaSpec, series: TimeSeries): Arima {
  const range = (order?: number): number[] => (order === undefined ? sequence(0, HIGHEST_ORDER) : [order]);
  const [simplest, ...others] = range(spec.p).flatMap((p) => range(spec.q).map((q) => ({ ...spec, p, q })));
  const usable = fromFirstRun(series, spec.d);
  let best = fitOrder(simplest, usable);
  for (const order of others) {
    if (order.p + order.q > HIGHEST_ORDER || fewestUsable(order) > usable.times.length - spec.d) continue;
    const model = fitOrder(order, usable);
    const isSound = hasRootsBeyond(model.ar, 1) && hasRootsBeyond(model.ma, -1);
    if (isSound && (model.aicc ?? Infinity) < (best.aicc ?? -Infinity)) best = model;
  }
  return best;
}

export function forecastArima(model: Arima, series: TimeSeries, horizon: number): SeriesForecast {
  const usable = fromFirstRun(series, model.d);
  const count = usable.times.length - model.d;
  const { predictions, driftErrors } = regress(model, model.drift !== null, usable, horizon);
  return {
    predictions: [...series.times.slice(count).map(() => NaN), ...predictions.slice(0, count)],
    means: predictions.slice(count),
    weights: impulseResponse(model, horizon),
    driftErrors: driftErrors.map((error) => error * Math.sqrt(model.variance)),
  };
}

function fitOrder(spec: Required<ArimaSpec>, series: TimeSeries): Arima {
  const { p, d, q, estimator } = spec;
  const hasDrift = spec.drift && d < 2;
  const count = series.times.length - d;
  const processAt = (partials: readonly number[]): ArimaProcess => ({
    ar: fromPartials(partials.slice(0, p)),
    d,
    ma: fromPartials(partials.slice(p)).map((value) => -value),
  });
  const objective = (partials: readonly number[]): number => {
    const { squares, logDeterminant } = regress(processAt(partials), hasDrift, series);
    return count * Math.log(squares) + (estimator === "EXACT_LIKELIHOOD" ? logDeterminant : 0);
  };

  const zeros = sequence(1, p + q).map(() => 0);
  // The likelihood of a mixed model often has a second peak, where the two sides nearly cancel.
  const starts = p > 0 && q > 0 ? [zeros, zeros.with(0, 0.9).with(p, 0.9)] : [zeros];
  const bounds = {
    lower: zeros.map(() => -LARGEST_PARTIAL),
    upper: zeros.map(() => LARGEST_PARTIAL),
    maxIterations: 50,
  };
  const isExact = regress(processAt(zeros), hasDrift, series).squares <= 1e-24 * dot(series.values, series.values);
  const { point, converged } =
    p + q === 0 || isExact ? { point: zeros, converged: true } : minimiseFromEach(objective, starts, bounds);

  const process = processAt(point);
  const { residuals, squares, logDeterminant, drift } = regress(process, hasDrift, series);
  const coefficients = fewestUsable(spec) - 3;
  const inSample = estimator === "EXACT_LIKELIHOOD" ? squares : squaresSinceStart(process, series.times, residuals);
  const logLikelihood = -(count * (Math.log((2 * Math.PI * squares) / count) + 1) + logDeterminant) / 2;
  const aicc = -2 * logLikelihood + (2 * (coefficients + 1) * count) / (count - coefficients - 2);
  const scores = isExact ? { logLikelihood: null, aicc: null } : { logLikelihood, aicc };
  const variance = inSample / (count - coefficients);
  return { method: "ARIMA", ...process, estimator, drift, variance, ...scores, converged };
}

interface Regression {
  readonly drift: number | null;
  readonly residuals: readonly number[];
  readonly squares: number;
  readonly logDeterminant: number;
  readonly predictions: readonly number[];
  /** In standard deviations of an innovation. */
  readonly driftErrors: readonly number[];
}

/** Generalised least squares for the level (without differences) and the drift, by Gram-Schmidt on the filtered columns. */
function regress(process: ArimaProcess, hasDrift: boolean, { times, values }: TimeSeries, horizon = 0): Regression {
  const level = (): number => 1;
  const trend = (time: number): number => time - times[0];
  const regressors = [...(process.d === 0 ? [level] : []), ...(hasDrift ? [trend] : [])];
  const filtered = filterArima(process, times, [...regressors.map((each) => times.map(each)), values], horizon);
  const predicted = horizon > 0 ? [...times.slice(process.d), ...sequence(last(times) + 1, last(times) + horizon)] : [];
  // Each column's prediction errors. The series' own future counts as zero, so its entry is minus the prediction.
  const forecastErrors = filtered.predictions.map((column, c) =>
    predicted.map((time, i) => (c < regressors.length ? regressors[c](time) : 0) - column[i]),
  );

  const { errors, logDeterminant } = filtered;
  let slope = 0;
  let driftVariances = predicted.map(() => 0);
  regressors.forEach((_, r) => {
    const information = dot(errors[r], errors[r]);
    driftVariances = driftVariances.map((variance, i) => variance + forecastErrors[r][i] ** 2 / information);
    for (let c = r + 1; c < errors.length; c++) {
      slope = dot(errors[r], errors[c]) / information;
      errors[c] = errors[c].map((error, i) => error - slope * errors[r][i]);
      forecastErrors[c] = forecastErrors[c].map((error, i) => error - slope * forecastErrors[r][i]);
    }
  });
  const residuals = last(errors);
  return {
    drift: hasDrift ? slope : null,
    residuals,
    squares: dot(residuals, residuals),
    logDeterminant,
    predictions: last(forecastErrors).map((error) => -error),
    driftErrors: driftVariances.slice(residuals.length).map(Math.sqrt),
  };
}

/** The squared innovations as the whole series reveals them, without the backcast ones before its start. */
function squaresSinceStart(process: ArimaProcess, times: readonly number[], residuals: readonly number[]): number {
  const response = impulseResponse(process, last(times) - times[0] + 1);
  const impulses = sequence(times[0] + process.d, last(times)).map((from) =>
    times.map((time) => (time < from ? 0 : response[time - from])),
  );
  return sum(filterArima(process, times, impulses).errors.map((errors) => dot(errors, residuals) ** 2));
}

function fromFirstRun({ times, values }: TimeSeries, d: number): TimeSeries {
  const start = d < 2 ? 0 : times.findIndex((time, t) => times[t + 1] === time + 1);
  return start < 0 ? { times: [], values: [] } : { times: times.slice(start), values: values.slice(start) };
}

/** Partial autocorrelations between -1 and 1 give exactly the stationary coefficients: Jones (1980). */
function fromPartials(partials: readonly number[]): number[] {
  return partials.reduce<number[]>(
    (before, partial) => [...before.map((value, i) => value - partial * before[before.length - 1 - i]), partial],
    [],
  );
}

/** Undoes `fromPartials` on the polynomial stretched by the margin. */
function hasRootsBeyond(coefficients: readonly number[], sign: number): boolean {
  let current = coefficients.map((value, i) => sign * value * ROOT_MARGIN ** (i + 1));
  while (current.length > 0) {
    const partial = last(current);
    if (Math.abs(partial) >= 1) return false;
    current = current
      .slice(0, -1)
      .map((value, i, rest) => (value + partial * rest[rest.length - 1 - i]) / (1 - partial ** 2));
  }
  return true;
}
