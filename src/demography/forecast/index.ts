// Forecasts, with their bootstraps and back-tests.
//   makeForecast(observed, { to: 2050 }).lifeTable(2050, DEFAULT_CONVENTIONS)
export { type AgeSeries, type AgeTrend, type AgeTrendSpec, fitAgeTrends, seriesByAge } from "./age-trends.js";
export { type BacktestDesign, type BacktestMethod, resolveOrigins, runTrial } from "./backtest.js";
export { type BacktestCriterion, type BacktestResult, rankMethods, type Trial } from "./backtest-scores.js";
export { type BootstrapSummary, type RefitRange, refit, summariseBootstrap } from "./bootstrap.js";
export { type CauseForecast, type CauseTrend, causeFactor } from "./cause-sum.js";
export { causeTrend, trendOf } from "./cause-trend.js";
export { crossingWarnings } from "./crossing.js";
export { Forecast, WHOLE_PATHS } from "./forecast.js";
export { fitForecastModel } from "./make.js";
export { RECOMMENDED_FAMILY } from "./recommended.js";
export {
  type FittedForecast,
  type ForecastModel,
  type ForecastSpec,
  PATHS,
  type Replicate,
  resolveForecast,
} from "./spec.js";
