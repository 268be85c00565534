import { describeRuns } from "../../common/range.js";
import { type Arima, type ArimaSpec, fitArima, forecastArima, withArimaDefaults } from "./arima.js";
import { type ErrorCorrection, forecastErrorCorrection } from "./cointegration.js";
import { fitMovingAverage, forecastMovingAverage, type MovingAverage } from "./moving-average.js";
import {
  fitPartialWalk,
  fitRandomWalk,
  forecastRandomWalk,
  type RandomWalk,
  type RandomWalkSpec,
} from "./random-walk.js";
import type { SeriesForecast, TimeSeries } from "./series.js";
import { fitSmoothing, forecastSmoothing, type Smoothing, type SmoothingSpec } from "./smoothing.js";

/** Which time-series model to fit: at most one of these, and with none a random walk with drift. */
export interface SeriesSpec {
  readonly randomWalk?: RandomWalkSpec;
  readonly arima?: Partial<ArimaSpec>;
  readonly smoothing?: SmoothingSpec;
  readonly movingAverage?: { readonly window: number };
}

/** A fitted time-series model: its parameters alone, as plain JSON. */
export type SeriesModel = RandomWalk | Arima | Smoothing | MovingAverage | ErrorCorrection;

export function fitSeries(
  { randomWalk, arima, smoothing, movingAverage }: SeriesSpec,
  series: TimeSeries,
): SeriesModel {
  if (randomWalk) return fitPartialWalk(randomWalk, series);
  if (arima) return fitArima(withArimaDefaults(arima), series);
  if (smoothing) return fitSmoothing(smoothing, [series])[0];
  return movingAverage ? fitMovingAverage(movingAverage.window, series) : fitRandomWalk(series);
}

export function forecastSeries(model: SeriesModel, series: TimeSeries, horizon: number): SeriesForecast {
  if (model.method === "RANDOM_WALK") return forecastRandomWalk(model, series, horizon);
  if (model.method === "ARIMA") return forecastArima(model, series, horizon);
  if (model.method === "ERROR_CORRECTION") return forecastErrorCorrection(model, series, horizon);
  if (model.method === "MOVING_AVERAGE") return forecastMovingAverage(model, series, horizon);
  return forecastSmoothing(model, series, horizon);
}

/** The standard error at each step ahead; null when the model has no variance. */
export function standardErrors(
  { variance }: SeriesModel,
  { weights, driftErrors, startVariance = 0 }: SeriesForecast,
  driftUncertainty: boolean,
): number[] | null {
  if (variance === null) return null;
  let squares = 0;
  return weights.map((weight, h) => {
    squares += weight * weight;
    return Math.sqrt(startVariance + variance * squares + (driftUncertainty ? driftErrors[h] ** 2 : 0));
  });
}

const SMOOTHING_NAMES = { SIMPLE: "simple", HOLT: "Holt's", DAMPED_HOLT: "damped Holt", BROWN: "Brown's double" };

export function describeSeriesModel(model: SeriesModel): string {
  if (model.method === "RANDOM_WALK") return describeWalk(model);
  if (model.method === "ERROR_CORRECTION") return `an error-correction model of rank ${model.system.rank}`;
  if (model.method === "MOVING_AVERAGE") return `the mean of the last ${model.window} values`;
  if (model.method !== "ARIMA") return `${SMOOTHING_NAMES[model.method]} exponential smoothing`;
  return `ARIMA(${model.ar.length},${model.d},${model.ma.length})${model.drift === null ? "" : " with drift"}`;
}

function describeWalk({ driftFrom, outliers }: RandomWalk): string {
  const without = outliers?.length ? `, without the outliers of ${describeRuns(outliers)}` : "";
  return `a random walk with ${driftFrom ? `the drift since ${driftFrom.time}` : "drift"}${without}`;
}

/** The mean change in one step that the model estimates, if it has one. */
export function driftOf(model: SeriesModel): number | null {
  return "drift" in model ? model.drift : null;
}
