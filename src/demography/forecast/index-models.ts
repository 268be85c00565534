import type { ArimaSpec } from "../../numerics/time-series/arima.js";
import { fitSeries, type SeriesModel, type SeriesSpec } from "../../numerics/time-series/series-model.js";
import type { EstimatedModel } from "../models/model.js";

type Indices = Pick<EstimatedModel, "years" | "terms">;

/** One model for each period index. A bootstrap passes the first fit's, whose chosen orders it keeps. */
export function fitIndexModels(
  spec: SeriesSpec,
  { years, terms }: Indices,
  like?: readonly SeriesModel[],
): SeriesModel[] {
  return terms.map(({ kt }, j) =>
    fitSeries(spec.arima ? { arima: withOrderOf(spec.arima, like?.[j]) } : spec, { times: years, values: kt }),
  );
}

function withOrderOf(spec: Partial<ArimaSpec>, model?: SeriesModel): Partial<ArimaSpec> {
  return model?.method === "ARIMA" ? { ...spec, p: model.ar.length, q: model.ma.length } : spec;
}
