import type { SeriesSpec } from "../../numerics/time-series/series-model.js";
import { fitCommonFactor, fitModel } from "../models/fit.js";
import type { ResolvedModelSpec } from "../models/model.js";
import type { Dataset } from "../observed/dataset.js";
import type { ObservedMortality } from "../observed/observed.js";
import { Forecast } from "./forecast.js";
import { fitIndexModels } from "./index-models.js";
import { type ForecastModel, type ForecastSpec, type ResolvedForecastSpec, resolveForecast } from "./spec.js";

/** For each of a forecast's models, the data of the populations in its `group`. */
export type GroupData = readonly (readonly Dataset[])[];

/**
 * Makes a forecast: settles its spec, fits its models and projects them.
 *
 * @example
 * makeForecast(observed, { to: 2050, models: [{ family: "LEE_CARTER" }] }).lifeTable(2050, DEFAULT_CONVENTIONS)
 */
export function makeForecast(observed: ObservedMortality, spec: ForecastSpec, groups: GroupData = []): Forecast {
  return forecastBy(observed, resolveForecast(observed, spec), groups);
}

/** The same from a resolved spec, such as that of another sex's forecast. */
export function forecastBy(observed: ObservedMortality, spec: ResolvedForecastSpec, groups: GroupData = []): Forecast {
  const known = observed.through(spec.origin);
  const models = spec.models.map((model, i) => {
    const commonFactor = model.group && (model.commonFactor ?? fitCommonFactor(groups[i], model));
    return fitForecastModel(known, commonFactor ? { ...model, commonFactor } : model, spec.index);
  });
  return new Forecast(known, { ...spec, models });
}

/** One model with the time-series models of its indices. It is the costly step, so the server caches it by itself. */
export function fitForecastModel(known: ObservedMortality, spec: ResolvedModelSpec, index?: SeriesSpec): ForecastModel {
  const model = fitModel(spec, known);
  return index ? { ...model, indexModels: fitIndexModels(index, model) } : model;
}
