import type { Sex } from "../core/sex.js";
import type { ForecastSpec } from "../forecast/spec.js";
import type { Conventions } from "../life-table/conventions.js";
import { type Adjustment, kindOf } from "./registry.js";

/** What an analyst asked for. Plain JSON in the shape of the API's input, so it can be stored and sent back. */
export interface ScenarioDefinition {
  readonly population: string;
  readonly forecast?: ForecastSpec;
  readonly adjustments: readonly Adjustment[];
  readonly options?: Partial<Conventions>;
}

/** The path of an adjustment within a definition, for the errors found in it. */
export function pathOf(adjustment: Adjustment, index: number): string[] {
  return ["adjustments", `${index}`, kindOf(adjustment).name];
}

/** The one sex that an adjustment is confined to, if any. */
export function onlySexOf(adjustment: Adjustment): Sex | undefined {
  const { sex } = kindOf(adjustment).input;
  return sex === "TOTAL" ? undefined : sex;
}

export function actsOn(adjustment: Adjustment, sex: Sex): boolean {
  return (onlySexOf(adjustment) ?? sex) === sex;
}
