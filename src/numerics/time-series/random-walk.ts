import { differences, last, sequence, sum } from "../arrays.js";
import { driftBreak, meanStep, squaredErrors, stepsOf, withoutOutliers } from "./breaks.js";
import type { SeriesForecast, TimeSeries } from "./series.js";

export interface RandomWalk {
  readonly method: "RANDOM_WALK";
  /** Mean change in one unit of time. */
  readonly drift: number;
  /** Variance of one unit's change; null when two points leave nothing to estimate it from. */
  readonly variance: number | null;
  /** The time from which the drift was measured, and the units of time behind it. Default: the whole series. */
  readonly driftFrom?: { readonly time: number; readonly span: number };
  /** The times of the outliers that were kept out of the drift and the variance. */
  readonly outliers?: readonly number[];
  /** Of the last value, where that is itself an estimate. */
  readonly startVariance?: number;
}

export interface RandomWalkSpec {
  /** The drift is that since this time, or with `sinceBreak` since the likeliest break. */
  readonly since?: number;
  readonly sinceBreak?: boolean;
  readonly withoutOutliers?: boolean;
}

/** Fits a random walk with drift. The points may be unevenly spaced: Li, Lee and Tuljapurkar (2004). */
export function fitRandomWalk({ times, values }: TimeSeries): RandomWalk {
  const span = last(times) - times[0];
  const drift = (last(values) - values[0]) / span;
  if (times.length < 3) return { method: "RANDOM_WALK", drift, variance: null };

  const gaps = differences(times);
  const squares = sum(differences(values).map((change, i) => (change - drift * gaps[i]) ** 2));
  return { method: "RANDOM_WALK", drift, variance: squares / (span - sum(gaps.map((gap) => gap * gap)) / span) };
}

/** The same from some of its steps. The variance is measured about the drift of each side of a break. */
export function fitPartialWalk(spec: RandomWalkSpec, series: TimeSeries): RandomWalk {
  const { steps, outliers } = spec.withoutOutliers
    ? withoutOutliers(stepsOf(series))
    : { steps: stepsOf(series), outliers: [] };
  const asked = spec.sinceBreak ? driftBreak(steps).time : (spec.since ?? -Infinity);
  const since = Math.min(Math.max(asked, series.times[0]), last(steps).time - last(steps).span);
  const parts = [steps.filter(({ time }) => time <= since), steps.filter(({ time }) => time > since)].filter(
    (part) => part.length > 0,
  );
  const freedom = steps.length - parts.length;
  return {
    method: "RANDOM_WALK",
    drift: meanStep(last(parts)),
    variance: freedom > 0 ? sum(parts.map(squaredErrors)) / freedom : null,
    driftFrom: { time: since, span: sum(last(parts).map(({ span }) => span)) },
    ...(spec.withoutOutliers && { outliers: outliers.map(({ time }) => time) }),
  };
}

export function forecastRandomWalk(
  { drift, variance, driftFrom, startVariance }: RandomWalk,
  series: TimeSeries,
  horizon: number,
): SeriesForecast {
  const { times, values } = series;
  const driftError = Math.sqrt((variance ?? 0) / (driftFrom?.span ?? last(times) - times[0]));
  const steps = sequence(1, horizon);
  return {
    predictions: values.map((_, t) => (t === 0 ? NaN : values[t - 1] + drift * (times[t] - times[t - 1]))),
    means: steps.map((ahead) => last(values) + ahead * drift),
    weights: steps.map(() => 1),
    driftErrors: steps.map((ahead) => ahead * driftError),
    startVariance,
  };
}
