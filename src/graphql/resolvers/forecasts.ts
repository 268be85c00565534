import { fitForecast, indexForecasts, projectionOf } from "../../services/forecasts.js";
import type { MortalitySource } from "../../services/mortality.js";
import { under } from "../../services/outcome.js";
import type { Resolvers } from "../generated/resolvers.js";

export type ForecastParent = MortalitySource;

export const forecasts: Resolvers = {
  ObservedMortality: {
    async forecast(source, { spec }, scope) {
      return source.with({ forecast: await fitForecast(scope, source, spec).catch(under("spec")) });
    },
  },
  Forecast: {
    origin: (source) => projectionOf(source).forecast.origin,
    jumpOff: (source) => projectionOf(source).forecast.jumpOff,
    seed: (source) => projectionOf(source).forecast.seed,
    models: (source) => projectionOf(source).forecast.models,
    description: (source) => projectionOf(source).description,
    warnings: (source) => projectionOf(source).warnings,
    indices: (source) => indexForecasts(projectionOf(source)),
  },
};
