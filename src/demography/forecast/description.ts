import { describeSeriesModel } from "../../numerics/time-series/series-model.js";
import { familyOf } from "../models/family.js";
import { TARGET_NAMES } from "../models/lee-carter/second-stage.js";
import type { Estimator, FittedModel } from "../models/model.js";
import { describeRuns } from "../range.js";
import type { Projection } from "./projection.js";
import type { FittedForecast } from "./spec.js";

const ESTIMATOR_NAMES: Record<Estimator, string> = {
  POISSON: "Poisson likelihood",
  SVD: "singular value decomposition",
  SUM_AND_REGRESS: "sum and regress",
  WEIGHTED_LEAST_SQUARES: "weighted least squares",
};

export function describeForecast(forecast: FittedForecast, projections: readonly Projection[]): string {
  const { models, jumpOff, driftUncertainty, paths, bootstrap } = forecast;
  const fits = models.map(nameOf);
  const combined = fits.length > 1 ? `The geometric mean of ${fits.join(" and ")}` : fits[0];
  const methods = new Set(projections.flatMap(({ indices }) => indices.map(({ model }) => describeSeriesModel(model))));
  const by = methods.size > 0 ? ` by ${[...methods].join(" and ")}` : "";
  const method = forecast.description ?? `${combined}, projected${by} from the ${jumpOff.toLowerCase()} rates.`;
  const refits = bootstrap
    ? ` through ${bootstrap.replicates} refits of a ${bootstrap.method.toLowerCase()} bootstrap`
    : "";
  const drift = driftUncertainty ? "with" : "without";
  return `${method} Intervals come from ${paths} paths${refits}, ${drift} the drift's own uncertainty.`;
}

export function describeModel(model: FittedModel): string {
  return `${nameOf(model)}.`;
}

function nameOf(model: FittedModel): string {
  const { estimator, secondStage = "NONE", bxSmoothing, years } = model;
  const family = familyOf(model);
  const choices = [
    ESTIMATOR_NAMES[estimator],
    ...(bxSmoothing ? ["bx smoothed"] : []),
    ...(secondStage === "NONE" ? [] : [`kt matched to ${TARGET_NAMES[secondStage]}`]),
  ];
  return family.describe?.(model) ?? `${family.label} (${choices.join(", ")}) fitted to ${describeRuns(years)}`;
}
