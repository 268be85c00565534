import { isPrintable, quote } from "../../demography/names.js";
import { Problem } from "../../demography/problem.js";
import { describeSex, type Sex } from "../../demography/sex.js";
import * as store from "../../store/scenarios.js";
import { type MortalitySource, observedMortality } from "../mortality.js";
import { type Page, type PageArguments, pageOf } from "../pages.js";
import { getPopulation, type Population } from "../populations.js";
import type { Scope } from "../scope.js";

export type Scenario = store.ScenarioRecord;
export type ScenarioKey = store.ScenarioKey;

export async function getScenario(scope: Scope, { name, version }: ScenarioKey): Promise<Scenario> {
  const found = isPrintable(name) ? await scope.load(store.findScenarios, { name, version }) : null;
  if (found) return found;
  if (version === undefined)
    throw new Problem("NOT_FOUND", `There is no scenario ${quote(name)}. The query scenarios lists them.`);
  const { latestVersion } = await getScenario(scope, { name });
  throw new Problem("NOT_FOUND", `Scenario ${quote(name)} has no version ${version}; its newest is ${latestVersion}.`);
}

export function listScenarios(scope: Scope, page: PageArguments): Promise<Page<Scenario>> {
  const { database } = scope.services;
  return pageOf(page, {
    read: async (request) =>
      Promise.all((await store.listScenarioNames(database, request)).map((name) => getScenario(scope, { name }))),
    keyOf: (scenario) => scenario.name,
    count: () => store.countScenarios(database),
  });
}

export function pinnedPopulation(scope: Scope, { populationCode, revision }: Scenario): Promise<Population> {
  return getPopulation(scope, { code: populationCode, revision });
}

export async function isStale(scope: Scope, scenario: Scenario): Promise<boolean> {
  const { revision, latestRevision } = await pinnedPopulation(scope, scenario);
  return revision < latestRevision;
}

export async function scenarioMortality(scope: Scope, scenario: Scenario, sex: Sex): Promise<MortalitySource> {
  const { name, version, definition, conventions } = scenario;
  const [observed, forecast] = await Promise.all([
    pinnedPopulation(scope, scenario).then((population) => observedMortality(scope, population, sex)),
    definition.forecast && scope.load(store.findPinnedForecasts, { name, version, sex }),
  ]);
  if (forecast === null) {
    const message = `Scenario ${quote(name)} has no ${describeSex(sex)} forecast: revision ${scenario.revision} of ${scenario.populationCode} lacks the data for one.`;
    throw new Problem("NO_DATA", message);
  }
  return observed.with({ forecast, adjustments: definition.adjustments }, conventions);
}
