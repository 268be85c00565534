import { invalid } from "../../common/problem.js";
import { describeSeriesModel, driftOf } from "../../numerics/time-series/series-model.js";
import { recordingWarnings } from "../../services/causes/one-cause.js";
import { under } from "../../services/context/outcome.js";
import { fitAgeTrends } from "../../services/forecasts/age-trends.js";
import { runBacktest } from "../../services/forecasts/backtests.js";
import { runBootstrap } from "../../services/forecasts/bootstrap.js";
import { fitForecast, forecastMortality, indexForecasts, projectionOf } from "../../services/forecasts/forecasts.js";
import { forecastWarnings } from "../../services/forecasts/warnings.js";
import { quantityOverYears } from "../../services/mortality/quantities.js";
import { normalYearValues, withWarnings } from "../../services/mortality/year-values.js";
import type { Resolvers } from "../generated/resolvers.js";
import { finiteOrNull } from "../values.js";

/** The recommended method leans on the improvement of all causes, which says little about one. */
const CAUSE_MODELS = [{ family: "LEE_CARTER" }] as const;

export const forecasts: Resolvers = {
  Mortality: {
    deathRate: (source, { age, ...rest }, scope) => quantityOverYears(scope, source, { kind: "DEATH_RATE", age }, rest),
    cohortLifeExpectancy: (source, { age, ...rest }, scope) =>
      quantityOverYears(scope, source, { kind: "LIFE_EXPECTANCY", age, basis: "COHORT" }, rest),
    annuityValue: (source, { terms: { age, ...terms }, basis, ...rest }, scope) =>
      quantityOverYears(scope, source, { kind: "ANNUITY", age, basis, terms }, rest),
  },
  ObservedMortality: {
    forecast: (source, { spec }, scope) => forecastMortality(scope, source, spec).catch(under("spec")),
    backtest: (source, { spec }, scope) => runBacktest(scope, source, spec).catch(under("spec")),
    ageTrends: (source, { spec }, scope) => fitAgeTrends(scope, source, spec).catch(under("spec")),
  },
  CauseMortality: {
    async deathRateForecast(source, { spec, age }, scope) {
      if (spec.byCause) throw invalid("byCause is for a forecast of all causes.", "spec", "byCause");
      const request = { models: CAUSE_MODELS, ...spec };
      const projected = source.with({ forecast: await fitForecast(scope, source, request).catch(under("spec")) });
      // One cause's rates need not rise with age, so no curve is laid over them.
      const options = { closure: "CONSTANT_RATE" } as const;
      const values = await quantityOverYears(scope, projected, { kind: "DEATH_RATE", age }, { options });
      return withWarnings(values, recordingWarnings(source, source.observed.years));
    },
    ageTrends: (source, { spec }, scope) => fitAgeTrends(scope, source, spec).catch(under("spec")),
  },
  Forecast: {
    origin: (source) => projectionOf(source).fitted.origin,
    jumpOff: (source) => projectionOf(source).fitted.jumpOff,
    seed: (source) => projectionOf(source).fitted.seed,
    models: (source) => projectionOf(source).fitted.models.map((model) => ({ ...model, source })),
    description: (source) => projectionOf(source).description,
    warnings: (source, _, scope) => forecastWarnings(scope, source),
    indices: (source) => indexForecasts(projectionOf(source)),
    bootstrap: (source, _, scope) => runBootstrap(scope, source),
  },
  TimeSeriesFit: {
    __resolveType: (fit) => ("kt" in fit ? "IndexForecast" : "AgeTrend"),
    method: ({ model }) => describeSeriesModel(model),
    drift: ({ model }) => driftOf(model),
    variance: ({ model }) => model.variance,
    arima: ({ model }) => (model.method === "ARIMA" ? model : null),
    smoothing: ({ model }) => ("alpha" in model ? model : null),
  },
  AgeTrend: {
    history: ({ times, values, predictions }) =>
      times.map((year, t) => ({ year, observed: values[t], predicted: finiteOrNull(predictions[t]) })),
    forecast: ({ years, means, errors }) => normalYearValues(years, means, errors ?? []),
  },
};
