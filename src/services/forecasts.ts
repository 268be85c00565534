import { Projected } from "../demography/forecast/projected.js";
import { type FittedForecast, type ForecastRequest, resolveForecast } from "../demography/forecast/spec.js";
import type { FittedModel, ModelRequest } from "../demography/models/model.js";
import { resolveModel } from "../demography/models/spec.js";
import { normalInterval } from "../numerics/intervals.js";
import { driftOf } from "../numerics/time-series/series-model.js";
import type { MortalitySource } from "./mortality.js";
import type { Scope } from "./scope.js";
import { type YearValue, yearValues } from "./year-values.js";

export async function fitModel(
  { services }: Scope,
  source: MortalitySource,
  request: ModelRequest,
): Promise<FittedModel> {
  return services.computer.cached("fit", { recipe: source.recipe, spec: resolveModel(source.observed, request) });
}

export async function fitForecast(
  { services }: Scope,
  source: MortalitySource,
  request: ForecastRequest,
): Promise<FittedForecast> {
  const { recipe, observed } = source;
  const forecast = resolveForecast(observed, request);
  // Where the origin hides no data, the fit is the one that `fitModel` caches.
  const origin = observed.through(forecast.origin) === observed ? undefined : forecast.origin;
  const models = await Promise.all(
    forecast.models.map((spec) => services.computer.cached("fit", { recipe, spec, origin })),
  );
  return { ...forecast, models };
}

export interface IndexForecast {
  readonly drift: number;
  readonly variance: number | null;
  readonly kt: readonly YearValue[];
}

/** The forecast under a source's adjustments. */
export function projectionOf({ mortality, observed, layers }: MortalitySource): Projected {
  if (mortality instanceof Projected) return mortality;
  if (!layers.forecast) throw new Error("This mortality has no forecast.");
  return new Projected(observed, layers.forecast);
}

export function indexForecasts({ projections, years }: Projected): IndexForecast[] {
  return projections
    .flatMap((projection) => projection.indices)
    .map((index) => {
      const centres = years.map((year) => index.centre(year));
      const errors = years.map((year) => index.standardError(year));
      const kt = yearValues(years, centres, (level) =>
        Promise.resolve(errors.map((error, t) => (error === null ? null : normalInterval(centres[t], error, level)))),
      );
      return { drift: driftOf(index.model) ?? 0, variance: index.model.variance, kt };
    });
}
