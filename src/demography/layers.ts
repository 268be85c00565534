import { Projected } from "./forecast/projected.js";
import type { FittedForecast } from "./forecast/spec.js";
import type { Mortality } from "./mortality.js";
import type { Observed } from "./observed/observed.js";
import { Adjusted } from "./scenario/adjusted.js";
import type { Adjustment } from "./scenario/adjustments.js";

/** What is laid over the observed data. */
export interface Layers {
  readonly forecast?: FittedForecast;
  readonly adjustments?: readonly Adjustment[];
}

export function withLayers(observed: Observed, { forecast, adjustments }: Layers): Mortality {
  return withAdjustments(forecast ? new Projected(observed, forecast) : observed, adjustments);
}

export function withAdjustments(base: Mortality, adjustments?: readonly Adjustment[]): Mortality {
  return adjustments?.length ? new Adjusted(base, adjustments) : base;
}
