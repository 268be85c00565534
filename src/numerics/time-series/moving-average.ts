import { mean, sequence } from "../arrays.js";
import type { SeriesForecast, TimeSeries } from "./series.js";

export interface MovingAverage {
  readonly method: "MOVING_AVERAGE";
  /** The number of values averaged. */
  readonly window: number;
  /** The mean squared one-step error; null when the window leaves none. */
  readonly variance: number | null;
}

export function fitMovingAverage(window: number, { values }: TimeSeries): MovingAverage {
  const squares = values.slice(window).map((value, t) => (value - mean(values.slice(t, t + window))) ** 2);
  return { method: "MOVING_AVERAGE", window, variance: squares.length > 0 ? mean(squares) : null };
}

/**
 * A flat forecast, whose errors grow like those of the exponential smoothing with the same mean age of data: Brown
 * (1963).
 */
export function forecastMovingAverage(
  { window }: MovingAverage,
  { values }: TimeSeries,
  horizon: number,
): SeriesForecast {
  const steps = sequence(1, horizon);
  return {
    predictions: values.map((_, t) => (t < window ? NaN : mean(values.slice(t - window, t)))),
    means: steps.map(() => mean(values.slice(-window))),
    weights: steps.map((ahead) => (ahead === 1 ? 1 : 2 / (window + 1))),
    driftErrors: steps.map(() => 0),
  };
}
