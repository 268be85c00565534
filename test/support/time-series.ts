import { normalInterval } from "../../src/numerics/intervals.js";
import { fitSeries, forecastSeries, standardErrors } from "../../src/numerics/time-series/series-model.js";
import { expectWithin } from "./numbers.js";
import { column } from "./studies.js";

export function seriesForecast(spec, series, horizon, driftUncertainty = false) {
  const model = fitSeries(spec, series);
  const forecast = forecastSeries(model, series, horizon);
  const limits = standardErrors(model, forecast, driftUncertainty).map((error, h) =>
    normalInterval(forecast.means[h], error, 0.95),
  );
  return { model, mean: forecast.means, lower95: column(limits, "lower"), upper95: column(limits, "upper") };
}

export function expectForecast(own, peer, tolerance) {
  for (const name of ["mean", "lower95", "upper95"]) expectWithin(own[name], peer[name], tolerance, name);
}
