import { checkName, checkText } from "../../common/names.js";
import { invalid, within } from "../../common/problem.js";
import { sequence } from "../../numerics/arrays.js";
import * as store from "../../store/scenario-lists.js";
import { byNumber, type Page, type PageArguments, pageOf } from "../context/pages.js";
import type { Scope } from "../context/scope.js";
import { getScenario, type Scenario } from "./read.js";

export type ScenarioFilter = store.ScenarioFilter;

const LONGEST_LIST = 1000;

export function listScenarios(scope: Scope, filter: ScenarioFilter, page: PageArguments): Promise<Page<Scenario>> {
  const { database } = scope.services;
  within(["filter"], () => checkFilter(filter));
  return pageOf(page, {
    read: async (request) => getNewest(scope, await store.listScenarioNames(database, filter, request)),
    keyOf: (scenario) => scenario.name,
    count: () => store.countScenarios(database, filter),
  });
}

/** The newest version of every scenario of these populations that is not archived, in order of name. */
export async function scenariosOfPopulations(scope: Scope, populations: readonly string[]): Promise<Scenario[]> {
  return getNewest(scope, await store.listScenarioNames(scope.services.database, { populations }));
}

/** Newest first. */
export function listVersions(
  scope: Scope,
  { name, latestVersion }: Scenario,
  page: PageArguments,
): Promise<Page<Scenario>> {
  return pageOf(page, {
    read(request) {
      const { size, after = Infinity } = byNumber(request);
      const newest = Math.min(latestVersion, after - 1);
      const versions = sequence(Math.max(1, newest - size + 1), newest).reverse();
      return Promise.all(versions.map((version) => getScenario(scope, { name, version })));
    },
    keyOf: (scenario) => `${scenario.version}`,
    count: () => Promise.resolve(latestVersion),
  });
}

export function checkFilter(filter: ScenarioFilter): void {
  checkText(filter.search ?? "", 200, "The search", "search");
  checkText(filter.author ?? "", 200, "The author", "author");
  for (const field of ["names", "populations", "tags"] as const) {
    const list = filter[field] ?? [];
    if (list.length > LONGEST_LIST) throw invalid(`${field} takes at most ${LONGEST_LIST} items.`, field);
    list.forEach((text, i) => {
      checkName(text, `${field}[${i}]`, field, `${i}`);
    });
  }
}

function getNewest(scope: Scope, names: readonly string[]): Promise<Scenario[]> {
  return Promise.all(names.map((name) => getScenario(scope, { name })));
}
