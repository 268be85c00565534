import { attempt, type Fault, Problem, type Warning } from "../../common/problem.js";
import {
  type AgeSeries,
  type AgeTrend,
  type BacktestDesign,
  type BacktestMethod,
  type BootstrapSummary,
  type CauseTrend,
  causeTrend,
  crossingWarnings,
  type ForecastModel,
  type ForecastSpec,
  fitAgeTrends,
  fitForecastModel,
  type RefitRange,
  type Replicate,
  refit,
  runTrial,
  summariseBootstrap,
  type Trial,
} from "../../demography/forecast/index.js";
import type { Conventions } from "../../demography/life-table/index.js";
import {
  type CommonFactor,
  type FittedModel,
  fitCommonFactor,
  fittedSurface,
  type ResidualKind,
  type ResolvedModelSpec,
  residualsOf,
  surfaceOf,
} from "../../demography/models/index.js";
import type { SeriesSpec } from "../../numerics/time-series/series-model.js";
import { datasetFrom, forecastOf, observedFrom, type Recipe, type SharedDataset } from "../mortality/recipe.js";

/** Fits one model, and with `index` its indices too. With an origin, no later data is used. */
export function fit(input: {
  recipe: Recipe;
  spec: ResolvedModelSpec;
  origin?: number;
  index?: SeriesSpec;
}): ForecastModel {
  const { recipe, spec, origin = Infinity, index } = input;
  return fitForecastModel(observedFrom(recipe).through(origin), spec, index);
}

/** Residuals of one kind, or else the fitted rates, laid out like a surface. */
export function modelCells(input: { recipe: Recipe; model: FittedModel; kind?: ResidualKind }): Float64Array {
  const { recipe, model, kind } = input;
  const fitted = fittedSurface(model);
  return kind ? residualsOf(fitted, surfaceOf(observedFrom(recipe), model), kind) : fitted.map(Math.exp);
}

export function refits({ recipe, range }: { recipe: Recipe; range: RefitRange }): Replicate[] {
  const forecast = forecastOf(recipe);
  if (!forecast) throw new Error("This mortality has no forecast.");
  return refit(observedFrom(recipe), forecast, range);
}

export function bootstrapSummary(recipe: Pick<Recipe, "forecast">): BootstrapSummary | null {
  const forecast = forecastOf(recipe);
  return forecast ? summariseBootstrap(forecast) : null;
}

/** One method's back-test from one origin. A Problem is returned as a result, so that it is cached too. */
export function backtestTrial(input: {
  recipe: Recipe;
  method: BacktestMethod;
  /** For each of the method's models, the data of its group. */
  groups?: readonly (readonly SharedDataset[])[];
  origin: number;
  design: BacktestDesign;
  conventions: Conventions;
}): Trial | Fault {
  const { recipe, method, origin, design, conventions } = input;
  const groups = input.groups?.map((group) => group.map(datasetFrom));
  const trial = attempt(() => runTrial(observedFrom(recipe), method, origin, design, conventions, groups));
  return trial instanceof Problem ? trial.toFault() : trial;
}

export function ageTrends({
  group,
  method,
  to,
}: {
  group: readonly AgeSeries[];
  method: SeriesSpec;
  to: number;
}): AgeTrend[] {
  return fitAgeTrends(group, method, to);
}

export function commonFactor({
  group,
  spec,
}: {
  group: readonly SharedDataset[];
  spec: ResolvedModelSpec;
}): CommonFactor | undefined {
  return fitCommonFactor(group.map(datasetFrom), spec);
}

export function sexesCross({ recipe }: { recipe: Recipe }): Warning[] {
  const forecast = forecastOf(recipe);
  return forecast ? crossingWarnings(observedFrom(recipe), forecast) : [];
}

/** One cause's forecast. A Problem is returned as a result, since the cause can follow all causes instead. */
export function trendOfCause({
  recipe,
  spec,
}: {
  recipe: Recipe;
  spec: ForecastSpec & { origin: number };
}): CauseTrend | Fault {
  const trend = attempt(() => causeTrend(observedFrom(recipe), spec));
  return trend instanceof Problem ? trend.toFault() : trend;
}
