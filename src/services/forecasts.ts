import { Projected } from "../demography/forecast/projected.js";
import { type FittedForecast, type ForecastRequest, resolveForecast } from "../demography/forecast/spec.js";
import type { ResidualKind } from "../demography/models/diagnostics.js";
import type { FittedModel, ModelRequest } from "../demography/models/model.js";
import { resolveModel } from "../demography/models/spec.js";
import { Problem } from "../demography/problem.js";
import { chunks } from "../numerics/arrays.js";
import type { SeriesModel } from "../numerics/time-series/series-model.js";
import { withCommonFactor } from "./groups.js";
import type { MortalitySource } from "./mortality.js";
import { under } from "./outcome.js";
import type { Scope } from "./scope.js";
import { normalYearValues, type YearValue } from "./year-values.js";

/** A model with the mortality that it was fitted to, which its residuals need. */
export interface SourcedModel extends FittedModel {
  readonly source: MortalitySource;
}

export interface IndexForecast {
  readonly model: SeriesModel;
  readonly kt: readonly YearValue[];
}

export async function fitModel(scope: Scope, source: MortalitySource, request: ModelRequest): Promise<SourcedModel> {
  const spec = await withCommonFactor(scope, resolveModel(source.observed, request));
  return { ...(await scope.services.computer.cached("fit", { recipe: source.recipe, spec })), source };
}

export async function fitForecast(
  scope: Scope,
  source: MortalitySource,
  request: ForecastRequest,
): Promise<FittedForecast> {
  const { computer } = scope.services;
  const { recipe, observed } = source;
  const forecast = resolveForecast(observed, request);
  // Where the origin hides no data, the fit is the one that `fitModel` caches.
  const origin = observed.through(forecast.origin) === observed ? undefined : forecast.origin;
  const models = await Promise.all(
    forecast.models.map(async (spec, i) => {
      const path = request.models ? ["models", `${i}`] : [];
      const model = await withCommonFactor(scope, spec)
        .then((full) => computer.cached("fit", { recipe, spec: full, origin }))
        .catch(under(...path));
      if (!forecast.index) return model;
      const { years, terms } = model;
      return { ...model, indexModels: await computer.cached("indexModels", { spec: forecast.index, years, terms }) };
    }),
  );
  return { ...forecast, models };
}

/** Residuals of one kind, or else the fitted rates: a row for each age. NaN marks a cell that has none. */
export async function modelCells(
  { services }: Scope,
  { source, ...model }: SourcedModel,
  kind?: ResidualKind,
): Promise<number[][]> {
  if (kind && kind !== "LOG_RATE" && model.deviance === null) {
    const message = `${kind} residuals need deaths and exposure, and this model was fitted to rates. Use LOG_RATE.`;
    throw new Problem("COUNTS_NEEDED", message, { field: ["kind"] });
  }
  const { data, sex } = source.recipe;
  const cells = await services.computer.run("modelCells", { recipe: { data, sex }, model, kind });
  return chunks(Array.from(cells), model.years.length);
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
      return { model: index.model, kt: normalYearValues(years, centres, errors) };
    });
}
