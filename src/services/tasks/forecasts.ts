import { type AgeSeries, type AgeTrend, fitAgeTrends } from "../../demography/forecast/age-trends.js";
import { type BacktestDesign, type BacktestMethod, runTrial, type Trial } from "../../demography/forecast/backtest.js";
import {
  type BootstrapSummary,
  type RefitRange,
  refit,
  summariseBootstrap,
} from "../../demography/forecast/bootstrap.js";
import { fitIndexModels } from "../../demography/forecast/index-models.js";
import type { Replicate } from "../../demography/forecast/spec.js";
import type { Conventions } from "../../demography/life-table/conventions.js";
import { fittedSurface, type ResidualKind, residualsOf } from "../../demography/models/diagnostics.js";
import { fitModel } from "../../demography/models/fit.js";
import type { FittedModel, ModelSpec } from "../../demography/models/model.js";
import { surfaceOf } from "../../demography/models/surface.js";
import { attempt, type Fault, Problem } from "../../demography/problem.js";
import type { SeriesModel, SeriesSpec } from "../../numerics/time-series/series-model.js";
import { datasetFrom, forecastOf, observedFrom, type Recipe, type SharedDataset } from "../recipe.js";

/** With an origin, no later data is in sight. */
export function fit({ recipe, spec, origin }: { recipe: Recipe; spec: ModelSpec; origin?: number }): FittedModel {
  return fitModel(spec, observedFrom(recipe).through(origin ?? Infinity));
}

/** Residuals of one kind, or else the fitted rates, laid out like a surface. */
export function modelCells(input: { recipe: Recipe; model: FittedModel; kind?: ResidualKind }): Float64Array {
  const { recipe, model, kind } = input;
  const fitted = fittedSurface(model);
  return kind ? residualsOf(fitted, surfaceOf(observedFrom(recipe), model), kind) : fitted.map(Math.exp);
}

export function indexModels({
  spec,
  ...indices
}: Pick<FittedModel, "years" | "terms"> & { spec: SeriesSpec }): SeriesModel[] {
  return fitIndexModels(spec, indices);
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

/** A method's failure is a result like any other, where one of the server's own is not. */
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
