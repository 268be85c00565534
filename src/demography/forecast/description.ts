import { describeSeriesModel } from "../../numerics/time-series/series-model.js";
import { describeModel } from "../models/fit.js";
import type { Projection } from "../models/projection/projection.js";
import type { FittedForecast } from "./spec.js";

export function describeForecast(forecast: FittedForecast, projections: readonly Projection[]): string {
  const { models, jumpOff, driftUncertainty, paths, bootstrap } = forecast;
  const fits = models.map(describeModel);
  const combined = fits.length > 1 ? `The geometric mean of ${fits.join(" and ")}` : fits[0];
  const methods = new Set(projections.flatMap(({ indices }) => indices.map(({ model }) => describeSeriesModel(model))));
  const by = methods.size > 0 ? ` by ${[...methods].join(" and ")}` : "";
  const method = forecast.description ?? `${combined}, projected${by} from the ${jumpOff.toLowerCase()} rates.`;
  const refits = bootstrap
    ? ` through ${bootstrap.replicates} refits of a ${bootstrap.method.toLowerCase()} bootstrap`
    : "";
  const drift = driftUncertainty ? "with" : "without";
  const { causes } = forecast;
  const use = causes?.scaled ? "scaled to that" : "added up; that method gives only the first year and the spread";
  const byCause = causes ? ` ${causes.parts.length} causes are forecast by themselves, and ${use}.` : "";
  return `${method}${byCause} Intervals come from ${paths} paths${refits}, ${drift} the drift's own uncertainty. A surrogate may stand in for most paths' life tables.`;
}
