import { Problem } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import {
  type FittedForecast,
  Forecast,
  type ForecastModel,
  type ForecastSpec,
  fitForecastModel,
  resolveForecast,
} from "../../demography/forecast/index.js";
import {
  type FittedModel,
  familyOf,
  type ModelSpec,
  type ResidualKind,
  resolveModel,
} from "../../demography/models/index.js";
import { chunks } from "../../numerics/arrays.js";
import type { SeriesModel } from "../../numerics/time-series/series-model.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource } from "../mortality/source.js";
import { normalYearValues, type YearValue } from "../mortality/year-values.js";
import { type ByCause, withCauseForecasts } from "./by-cause.js";
import { withCommonFactor } from "./groups.js";

/** A model with the mortality that it was fitted to, which its residuals need. */
export interface SourcedModel extends FittedModel {
  readonly source: MortalitySource;
}

export interface IndexForecast {
  readonly model: SeriesModel;
  readonly kt: readonly YearValue[];
}

export async function fitModel(scope: Scope, source: MortalitySource, request: ModelSpec): Promise<SourcedModel> {
  const { observed, recipe } = source;
  const spec = await withCommonFactor(scope, resolveModel(observed, request));
  const here = familyOf(spec).isQuick?.(spec, observed)
    ? (): ForecastModel => fitForecastModel(observed, spec)
    : undefined;
  return { ...(await scope.services.computer.cached("fit", { recipe, spec }, here)), source };
}

/** `makeForecast`, with each model fitted in a worker and cached. */
export async function fitForecast(
  scope: Scope,
  source: MortalitySource,
  request: ForecastSpec & { readonly byCause?: ByCause },
): Promise<FittedForecast> {
  const { computer } = scope.services;
  const { recipe, observed } = source;
  const forecast = resolveForecast(observed, request);
  // Where the origin hides no data, the fit is the one that `fitModel` caches.
  const origin = observed.through(forecast.origin) === observed ? undefined : forecast.origin;
  const models = await Promise.all(
    forecast.models.map((spec, i) =>
      withCommonFactor(scope, spec)
        .then((full) => computer.cached("fit", { recipe, spec: full, origin, index: forecast.index }))
        .catch(under(...(request.models ? ["models", `${i}`] : []))),
    ),
  );
  const { byCause } = request;
  return byCause
    ? withCauseForecasts(scope, source, { ...forecast, models }, { ...request, byCause })
    : { ...forecast, models };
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
export function projectionOf({ mortality, observed, layers }: MortalitySource): Forecast {
  if (mortality instanceof Forecast) return mortality;
  if (!layers.forecast) throw new Error("This mortality has no forecast.");
  return new Forecast(observed, layers.forecast);
}

export function indexForecasts({ projections, years }: Forecast): IndexForecast[] {
  return projections
    .flatMap((projection) => projection.indices)
    .map((index) => {
      const centres = years.map((year) => index.centre(year));
      const errors = years.map((year) => index.standardError(year));
      return { model: index.model, kt: normalYearValues(years, centres, errors) };
    });
}

export async function forecastMortality(
  scope: Scope,
  observed: MortalitySource,
  spec: ForecastSpec,
): Promise<MortalitySource> {
  const ofSex = async (sex: Sex): Promise<MortalitySource> => forecastMortality(scope, await observed.ofSex(sex), spec);
  return observed.with({ forecast: await fitForecast(scope, observed, spec) }, undefined, ofSex);
}
