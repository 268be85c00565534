import { Forecast } from "../forecast/forecast.js";
import type { FittedForecast } from "../forecast/spec.js";
import type { Mortality } from "../mortality/mortality.js";
import type { ObservedMortality } from "../observed/observed.js";
import { AdjustedMortality } from "./adjusted.js";
import type { Effect } from "./effects.js";

/** What is laid over the observed data. */
export interface Layers {
  readonly forecast?: FittedForecast;
  readonly adjustments?: readonly Effect[];
}

export function withLayers(observed: ObservedMortality, { forecast, adjustments }: Layers): Mortality {
  return withAdjustments(forecast ? new Forecast(observed, forecast) : observed, adjustments);
}

export function withAdjustments(base: Mortality, adjustments?: readonly Effect[]): Mortality {
  return adjustments?.length ? new AdjustedMortality(base, adjustments) : base;
}
