import { checkText, isPrintable, quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import { groupBy } from "../../numerics/arrays.js";
import type { Database } from "../../store/database.js";
import { countPopulations, listPopulationCodes, type PopulationFilter } from "../../store/population-lists.js";
import * as store from "../../store/populations.js";
import type { SlotHead } from "../../store/slots.js";
import { type Page, type PageArguments, pageOf } from "../context/pages.js";
import type { Scope } from "../context/scope.js";
import type { Plan } from "../imports/plan.js";
import type { LoadedData } from "./datasets.js";

export interface Population extends store.PopulationRecord {
  /** The data of a dry run, which is in no database. */
  readonly unstored?: { readonly plan: Plan; data(): Promise<LoadedData> };
  /** The revision's slots, set by the import that makes it so that they need not be read back. */
  readonly heads?: () => readonly SlotHead[];
  /** All the populations of its dry run, by code. */
  readonly companions?: ReadonlyMap<string, Population>;
}

const SUGGESTIONS = 5;
const LONGEST_FILTER = 200;
/** The most populations that one field may ask about. */
export const MOST_CHOSEN = 20_000;

export async function getPopulation(scope: Scope, key: store.PopulationKey): Promise<Population> {
  const { code, revision } = key;
  const found = isPrintable(code) ? await findRecord(scope, { code, revision }) : null;
  if (found) return found;
  if (revision !== undefined) {
    const { latestRevision } = await getPopulation(scope, { code });
    throw new Problem("NOT_FOUND", `${code} has no revision ${revision}; its newest is ${latestRevision}.`);
  }
  const filter = { search: isPrintable(code) ? code.trim() : "" };
  const similar = await listPopulationCodes(scope.services.database, filter, { size: SUGGESTIONS });
  const hint =
    similar.length > 0 ? `Did you mean ${similar.map(quote).join(" or ")}?` : "The query populations lists them.";
  throw new Problem("NOT_FOUND", `There is no population ${quote(code)}. ${hint}`);
}

/** What each query has read, so that it sees one state of a population however long it runs. */
const recordsOfQuery = new WeakMap<Scope, Map<string, Promise<store.PopulationRecord | null>>>();

/** Queries share a cache of these records. A write reads afresh, since it must see what other servers have just stored. */
function findRecord(scope: Scope, key: store.PopulationKey): Promise<store.PopulationRecord | null> {
  if (!scope.budget.isReadOnly) return scope.load(store.findPopulations, key);
  const name = `${key.revision} ${key.code}`;
  const records = recordsOfQuery.get(scope) ?? new Map<string, Promise<store.PopulationRecord | null>>();
  const record = records.get(name) ?? readThroughCache(scope, name, key);
  recordsOfQuery.set(scope, records.set(name, record));
  return scope.budget.paced(record);
}

/** Call it once for each query and key: a second `load` repeats the first one's answer, which may be out of date. */
async function readThroughCache(
  scope: Scope,
  name: string,
  key: store.PopulationKey,
): Promise<store.PopulationRecord | null> {
  const { populations } = scope.services;
  const { version } = populations;
  const known = populations.get(name, version);
  if (known) return known;
  const found = await scope.load(store.findPopulations, key);
  if (found) populations.set(name, version, found);
  return found;
}

export function listPopulations(
  scope: Scope,
  filter: PopulationFilter,
  page: PageArguments,
): Promise<Page<Population>> {
  const { database } = scope.services;
  checkFilter(filter);
  return pageOf(page, {
    read: async (request) => getNewest(scope, await listPopulationCodes(database, filter, request)),
    keyOf: (population) => population.code,
    count: () => countPopulations(database, filter),
  });
}

export function checkFilter({ search = "", codes = [], parent = "", level = "" }: PopulationFilter): void {
  for (const [name, text] of Object.entries({ search, parent, level }))
    checkText(text, LONGEST_FILTER, `The ${name}`, name);
  if (codes.length > MOST_CHOSEN) throw invalid(`Give at most ${MOST_CHOSEN} codes.`, "codes");
  for (const code of codes) checkText(code, LONGEST_FILTER, "A code", "codes");
}

export async function regionsOf(
  scope: Scope,
  population: Population,
  filter: PopulationFilter = {},
): Promise<Population[]> {
  const { code, companions } = population;
  if (Object.keys(filter).length > 0) {
    checkFilter(filter);
    return getNewest(
      scope,
      await listPopulationCodes(scope.services.database, { ...filter, parent: code }, { size: MOST_CHOSEN }),
    );
  }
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

export function getNewest(scope: Scope, codes: readonly string[]): Promise<Population[]> {
  return Promise.all(codes.map((code) => getPopulation(scope, { code })));
}

async function readRegionCodes(database: Database, parents: readonly string[]): Promise<string[][]> {
  const regions = groupBy(await store.findRegionsOf(database, parents), (region) => region.parentCode);
  return parents.map((parent) => regions.get(parent)?.map((region) => region.code) ?? []);
}
