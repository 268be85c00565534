import { checkText, isPrintable, quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { groupBy } from "../../numerics/arrays.js";
import type { Database } from "../../store/database.js";
import * as store from "../../store/populations.js";
import { type Page, type PageArguments, pageOf } from "../context/pages.js";
import type { Scope } from "../context/scope.js";
import type { Plan } from "../imports/plan.js";
import type { LoadedData } from "./datasets.js";

export interface Population extends store.PopulationRecord {
  /** The data of a dry run, which is in no database. */
  readonly unstored?: { readonly plan: Plan; data(): Promise<LoadedData> };
  /** All the populations of its dry run, by code. */
  readonly companions?: ReadonlyMap<string, Population>;
}

const SUGGESTIONS = 5;

export async function getPopulation(scope: Scope, key: store.PopulationKey): Promise<Population> {
  const { code, revision } = key;
  const found = isPrintable(code) ? await scope.load(store.findPopulations, { code, revision }) : null;
  if (found) return found;
  if (revision !== undefined) {
    const { latestRevision } = await getPopulation(scope, { code });
    throw new Problem("NOT_FOUND", `${code} has no revision ${revision}; its newest is ${latestRevision}.`);
  }
  const filter = { search: isPrintable(code) ? code.trim() : "" };
  const similar = await store.listPopulationCodes(scope.services.database, filter, { size: SUGGESTIONS });
  const hint =
    similar.length > 0 ? `Did you mean ${similar.map(quote).join(" or ")}?` : "The query populations lists them.";
  throw new Problem("NOT_FOUND", `There is no population ${quote(code)}. ${hint}`);
}

export function listPopulations(
  scope: Scope,
  filter: store.PopulationFilter,
  page: PageArguments,
): Promise<Page<Population>> {
  const { database } = scope.services;
  checkText(filter.search ?? "", 200, "The search", "search");
  return pageOf(page, {
    read: async (request) => getNewest(scope, await store.listPopulationCodes(database, filter, request)),
    keyOf: (population) => population.code,
    count: () => store.countPopulations(database, filter),
  });
}

export async function regionsOf(scope: Scope, population: Population): Promise<Population[]> {
  const { code, companions } = population;
  const stored = (await scope.load(readRegionCodes, code)).filter((region) => !companions?.has(region));
  const unstored = [...(companions?.values() ?? [])]
    .filter((each) => each.parentCode === code && !each.hidden)
    .map((each) => each.code);
  return relativesOf(scope, population, unstored.length > 0 ? [...stored, ...unstored].sort() : stored);
}

/** Other populations at their newest revisions, which in a dry run are those that it would make. */
export function relativesOf(scope: Scope, { companions }: Population, codes: readonly string[]): Promise<Population[]> {
  return Promise.all(codes.map(async (code) => companions?.get(code) ?? getPopulation(scope, { code })));
}

export function dataOf(scope: Scope, population: Population): Promise<LoadedData> {
  return scope.loadShared(() => population.unstored?.data() ?? scope.services.datasets.load(population));
}

function getNewest(scope: Scope, codes: readonly string[]): Promise<Population[]> {
  return Promise.all(codes.map((code) => getPopulation(scope, { code })));
}

async function readRegionCodes(database: Database, parents: readonly string[]): Promise<string[][]> {
  const regions = groupBy(await store.findRegionsOf(database, parents), (region) => region.parentCode);
  return parents.map((parent) => regions.get(parent)?.map((region) => region.code) ?? []);
}
