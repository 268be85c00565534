import type { ScenarioRef, Sex } from "../../generated/graphql.js";

/** What every panel of a comparison asks about. */
export interface Compared {
  readonly baseline: ScenarioRef;
  readonly others: ScenarioRef[];
  readonly sex: Sex;
}

/** The scenarios' names, with the version where two share one. */
export function labelsOf(scenarios: readonly { name: string; version: number }[]): string[] {
  return scenarios.map(({ name, version }) =>
    scenarios.filter((each) => each.name === name).length > 1 ? `${name} (version ${version})` : name,
  );
}
