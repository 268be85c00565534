// Which imports a figure rests on. A revert or a sum brings no figures of its own, so the credit passes through it.
import { checkRange, inRange, type Range } from "../../common/range.js";
import { type Slot, slotKey } from "../../demography/core/index.js";
import { sourcesOf } from "../../demography/observed/index.js";
import { distinctSorted, groupBy } from "../../numerics/arrays.js";
import { readDetailRecords, readImportUses, readRevisions } from "../../store/history.js";
import type { ImportRecord } from "../../store/imports.js";
import type { RevisionKey } from "../../store/series.js";
import { readSlotHeads } from "../../store/slots.js";
import { inBatches } from "../computing/batches.js";
import type { Scope } from "../context/scope.js";
import { getPopulation, type Population, relativesOf } from "../data/populations.js";
import { COST_PER_SLOT, headsOf, type StoredSeries } from "../data/stored-series.js";
import type { MortalitySource } from "../mortality/source.js";
import { getImport } from "./history.js";

/** The imports that brought some of a population's figures, oldest first. What a dry run would bring has none. */
export async function importsBehind(
  scope: Scope,
  population: Population,
  slots: readonly Slot[],
): Promise<ImportRecord[]> {
  const keys = new Set(slots.map(slotKey));
  const parts = await partsAsSummed(scope, population);
  const ids = (parts.length > 0 ? parts : [population]).map(({ code, revision, unstored }) => {
    if (!unstored) return importIds(scope, { code, revision }, keys);
    const kept = unstored.plan.kept.map(slotKey).filter((key) => keys.has(key));
    return importIds(scope, { code, revision: revision - 1 }, new Set(kept));
  });
  return Promise.all(distinctSorted((await Promise.all(ids)).flat()).map((id) => getImport(scope, `${id}`)));
}

const importsOfSlots = new WeakMap<Slot, Promise<ImportRecord | null>>();

/** Null unless exactly one import brought a series. The thousands of causes in a slot share the answer. */
export function importOfSeries(scope: Scope, { population, slot }: StoredSeries): Promise<ImportRecord | null> {
  const found =
    importsOfSlots.get(slot) ??
    importsBehind(scope, population, [slot]).then((imports) => (imports.length === 1 ? imports[0] : null));
  importsOfSlots.set(slot, found);
  return found;
}

/** The imports behind the death rates of some years, and if asked behind their causes. */
export async function importsBehindRates(
  scope: Scope,
  source: MortalitySource,
  years: readonly number[],
  withCauses = false,
): Promise<ImportRecord[]> {
  const { population, data, sex } = source;
  const observed = observedYearsBehind(source, years);
  const heads = await headsOf(scope, population);
  scope.budget.spendCost(heads.length * COST_PER_SLOT);
  const stored = new Set(heads.map(slotKey));
  const slots = observed
    .flatMap((year) => sourcesOf(data.dataset, sex, year))
    // An all-cause series that is not stored is the sum of the causes.
    .map((series): Slot => ({ ...series, byCause: !stored.has(slotKey({ ...series, byCause: false })) }));
  const causes = groupBy(withCauses ? heads.filter((head) => head.byCause) : [], (head) => head.year);
  for (const year of observed) {
    const all = causes.get(year) ?? [];
    const own = all.filter((head) => head.sex === sex);
    slots.push(...(own.length === 0 && sex === "TOTAL" ? all : own));
  }
  return importsBehind(scope, population, slots);
}

/** The imports behind all the figures of some years, oldest first, for many populations at their newest revisions. */
export async function importsBehindYears(
  scope: Scope,
  populations: readonly Population[],
  years: readonly number[],
): Promise<ImportRecord[]> {
  const codes = populations.map(({ code }) => code);
  const uses = await readImportUses(scope.services.database, codes, years);
  // One query answers for most. Only sums and reverted populations are traced one by one.
  const reverted = new Set(uses.flatMap((use) => (use.isRevert ? use.codes : [])));
  const indirect = populations.filter(({ code, parts }) => parts.length > 0 || reverted.has(code));
  const traced = await inBatches(indirect, async (population) => {
    const slots = (await headsOf(scope, population)).filter(({ year }) => years.includes(year));
    return importsBehind(scope, population, slots);
  });
  const tracedCodes = new Set(indirect.map(({ code }) => code));
  const direct = uses.filter((use) => use.codes.some((code) => !tracedCodes.has(code)));
  const ids = distinctSorted([...direct, ...traced.flat()].map(({ id }) => id));
  return Promise.all(ids.map((id) => getImport(scope, `${id}`)));
}

/** The years of a range that a mortality has, observed or projected. Without a range, its own. */
export function yearsWithin({ mortality }: MortalitySource, range?: Range): readonly number[] {
  checkRange(range, "years");
  return range ? mortality.allYears.filter((year) => inRange(year, range)) : mortality.years;
}

/** A projected year rests on the years that were fitted, and on the one that the forecast starts from. */
function observedYearsBehind({ layers: { forecast } }: MortalitySource, years: readonly number[]): number[] {
  if (!forecast || years.every((year) => year <= forecast.origin)) return distinctSorted(years);
  const fitted = forecast.models.flatMap((model) => model.years);
  return distinctSorted([...years.filter((year) => year <= forecast.origin), ...fitted, forecast.origin]);
}

async function importIds(scope: Scope, { code, revision }: RevisionKey, keys: ReadonlySet<string>): Promise<number[]> {
  const [added, revisions] = await Promise.all([
    scope.load(readAddedIn, { code, revision }),
    scope.load(readRevisions, code),
  ]);
  const byRevision = groupBy(keys, (key) => added.get(key));
  const ids = [...byRevision].map(async ([addedIn, own]) => {
    if (addedIn === undefined) return [];
    const { importId, undoes } = revisions[addedIn - 1];
    return undoes === null ? [importId] : importIds(scope, { code, revision: undoes - 1 }, new Set(own));
  });
  return (await Promise.all(ids)).flat();
}

/** For each revision, the revision that added each of its slots. */
async function readAddedIn(...request: Parameters<typeof readSlotHeads>): Promise<Map<string, number>[]> {
  const found = await readSlotHeads(...request);
  return found.map((heads) => new Map(heads.map((head) => [slotKey(head), head.addedIn])));
}

/** A sum's parts at the revisions that were added up; none for a population with figures of its own. */
async function partsAsSummed(scope: Scope, population: Population): Promise<Population[]> {
  const { code, revision, latestRevision, importId } = population;
  if (importId === null || revision === latestRevision) return relativesOf(scope, population, population.parts);
  const redefinition = (await scope.load(readDetailRecords, code)).find(
    (record) => record.importId > importId && record.before.parts,
  );
  const parts = (redefinition?.before.parts ?? population.parts).map(async (part) => {
    const summed = (await scope.load(readRevisions, part)).findLast((record) => record.importId <= importId);
    return summed ? [await getPopulation(scope, { code: part, revision: summed.revision })] : [];
  });
  return (await Promise.all(parts)).flat();
}
