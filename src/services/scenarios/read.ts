import { isPrintable, quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { describeSex, SEXES, type Sex } from "../../demography/core/index.js";
import { storedConventions } from "../../demography/life-table/index.js";
import { findPins, type Pin } from "../../store/scenario-pins.js";
import * as store from "../../store/scenarios.js";
import type { Scope } from "../context/scope.js";
import { getPopulation, type Population } from "../data/populations.js";
import { type MortalitySource, observedMortality } from "../mortality/source.js";

export interface Scenario extends store.ScenarioRecord {
  /** Those of a preview, which is in no database. */
  readonly pins?: ReadonlyMap<Sex, Pin>;
}

export type ScenarioKey = store.ScenarioKey;

export async function getScenario(scope: Scope, { name, version }: ScenarioKey): Promise<Scenario> {
  const found = isPrintable(name) ? await scope.load(store.findScenarios, { name, version }) : null;
  if (found) return found;
  if (version === undefined)
    throw new Problem("NOT_FOUND", `There is no scenario ${quote(name)}. The query scenarios lists them.`);
  const { latestVersion } = await getScenario(scope, { name });
  throw new Problem("NOT_FOUND", `Scenario ${quote(name)} has no version ${version}; its newest is ${latestVersion}.`);
}

export function pinnedPopulation(scope: Scope, { definition, revision }: Scenario): Promise<Population> {
  return getPopulation(scope, { code: definition.population, revision });
}

/**
 * Whether the population's data has changed since this version. It compares content, so a revert makes older scenarios
 * fresh again.
 */
export async function isStale(scope: Scope, scenario: Scenario): Promise<boolean> {
  const { digest, latestDigest } = await pinnedPopulation(scope, scenario);
  return digest !== latestDigest;
}

export function sexesOf({ omissions }: Scenario): Sex[] {
  return SEXES.filter((sex) => !omissions.some((omission) => omission.sex === sex));
}

export async function pinOf(scope: Scope, scenario: Scenario, sex: Sex): Promise<Pin> {
  const { name, version, pins, omissions } = scenario;
  const pin = pins ? pins.get(sex) : await scope.load(findPins, { name, version, sex });
  if (pin) return pin;
  const reason = omissions.find((omission) => omission.sex === sex)?.message;
  throw new Problem("NO_DATA", `Scenario ${quote(name)} has no ${describeSex(sex)} figures. ${reason}`);
}

export async function scenarioMortality(scope: Scope, scenario: Scenario, sex: Sex): Promise<MortalitySource> {
  const [observed, { forecast, adjustments }] = await Promise.all([
    pinnedPopulation(scope, scenario).then((population) => observedMortality(scope, population, sex)),
    pinOf(scope, scenario, sex),
  ]);
  return observed.with({ forecast, adjustments }, storedConventions(scenario.conventions), (other) =>
    scenarioMortality(scope, scenario, other),
  );
}
