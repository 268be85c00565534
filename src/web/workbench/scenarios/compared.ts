import type { ScenarioRef, Sex } from "../../generated/graphql.js";
import { distinctNames } from "../ui/names.js";

/** What every panel of a comparison asks about. */
export interface Compared {
  readonly baseline: ScenarioRef;
  readonly others: ScenarioRef[];
  readonly sex: Sex;
}

/** The scenarios' names, with the version where two share one. */
export function labelsOf(scenarios: readonly { name: string; version: number }[]): string[] {
  return distinctNames(scenarios, ({ version }) => `version ${version}`);
}
