import { differences, last, sequence, sum } from "../arrays.js";
import type { SeriesForecast, TimeSeries } from "./series.js";

export interface RandomWalk {
  readonly method: "RANDOM_WALK";
  /** Mean change in one unit of time. */
  readonly drift: number;
  /** Variance of one unit's change; null when two points leave nothing to estimate it from. */
  readonly variance: number | null;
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

export function forecastRandomWalk(
  { drift, variance }: RandomWalk,
  series: TimeSeries,
  horizon: number,
): SeriesForecast {
  const { times, values } = series;
  const driftError = Math.sqrt((variance ?? 0) / (last(times) - times[0]));
  const steps = sequence(1, horizon);
  return {
    predictions: values.map((_, t) => (t === 0 ? NaN : values[t - 1] + drift * (times[t] - times[t - 1]))),
    means: steps.map((ahead) => last(values) + ahead * drift),
    weights: steps.map(() => 1),
    driftErrors: steps.map((ahead) => ahead * driftError),
  };
}
