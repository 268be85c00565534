import type { ForecastRequest } from "../forecast/spec.js";
import type { Adjustment } from "./adjustments.js";

/** What an analyst asked for. Plain JSON, because scenarios store it; a refresh applies it to newer data. */
export interface ScenarioDefinition {
  readonly forecast?: ForecastRequest;
  readonly adjustments: readonly Adjustment[];
}
