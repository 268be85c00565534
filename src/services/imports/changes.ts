import { invalid } from "../../common/problem.js";
import {
  type CellCounts,
  HIGHEST_AGE,
  NO_CELLS,
  SEXES,
  type Sex,
  type Slot,
  slotKey,
} from "../../demography/core/index.js";
import { distinctSorted, sum } from "../../numerics/arrays.js";
import { type PackedSlot, readSlots, type SlotHead } from "../../store/slots.js";
import { noneIfProblem } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { Population } from "../data/populations.js";
import { headsOf } from "../data/stored-series.js";
import { quantitySeries } from "../mortality/quantities.js";
import { observedMortality } from "../mortality/source.js";
import { scenariosOfPopulations } from "../scenarios/list.js";
import { pinnedPopulation, type Scenario } from "../scenarios/read.js";
import { slotsAfter } from "./plan.js";

/** Two states of one population. */
export interface Change {
  /** Null where there was no such population. */
  readonly before: Population | null;
  readonly after: Population;
}

export interface SlotChange extends Slot {
  readonly cells: CellCounts;
}

export interface ExpectancyChange {
  readonly sex: Sex;
  readonly year: number;
  readonly before: number | null;
  readonly after: number | null;
}

/** The slots that only one side has, or that differ, in order of year. */
export function differingSlots(some: readonly SlotHead[], others: readonly SlotHead[]): SlotHead[] {
  const [left, right] = [some, others].map((heads) => new Set(heads.map((head) => head.digest)));
  const differing = [
    ...some.filter((head) => !right.has(head.digest)),
    ...others.filter((head) => !left.has(head.digest)),
  ];
  return [...new Map(differing.map((head) => [slotKey(head), head]))]
    .sort(([a, first], [b, second]) => first.year - second.year || (a < b ? -1 : 1))
    .map(([, head]) => head);
}

export async function slotChanges(scope: Scope, change: Change): Promise<SlotChange[]> {
  const heads = await headsOfBoth(scope, change);
  const [old, now] = heads.map((side) => new Map(side.map((head) => [slotKey(head), head.cells])));
  const differing = differingSlots(...heads);
  const compared = await compare(
    scope,
    change,
    differing.filter((slot) => old.has(slotKey(slot)) && now.has(slotKey(slot))),
  );
  return differing.map((slot) => {
    const key = slotKey(slot);
    return {
      ...slot,
      cells: compared.get(key) ?? { ...NO_CELLS, added: now.get(key) ?? 0, removed: old.get(key) ?? 0 },
    };
  });
}

export async function cellChanges(scope: Scope, change: Change): Promise<CellCounts> {
  if (!change.before)
    return { ...NO_CELLS, added: sum((await headsOf(scope, change.after)).map((head) => head.cells)) };
  const [slots, [, heads]] = await Promise.all([slotChanges(scope, change), headsOfBoth(scope, change)]);
  const differing = new Set(slots.map(slotKey));
  const untouched = sum(heads.filter((head) => !differing.has(slotKey(head))).map((head) => head.cells));
  const total = (kind: keyof CellCounts): number => sum(slots.map(({ cells }) => cells[kind]));
  return {
    added: total("added"),
    changed: total("changed"),
    removed: total("removed"),
    unchanged: total("unchanged") + untouched,
  };
}

/** Life expectancy at the given age, in the years that the changed figures bear on. */
export async function expectancyChanges(scope: Scope, change: Change, age: number): Promise<ExpectancyChange[]> {
  if (age < 0 || age > HIGHEST_AGE) throw invalid(`The age is ${age}; ages run from 0 to ${HIGHEST_AGE}.`, "age");
  const differing = differingSlots(...(await headsOfBoth(scope, change)));
  // A count at new year serves the years on both sides of it.
  const years = distinctSorted(
    differing.flatMap(({ year, countDate }) => [
      year,
      year + (countDate === "YEAR_END" ? 1 : countDate === "YEAR_START" ? -1 : 0),
    ]),
  );
  const bySex = SEXES.map(async (sex) => {
    const [before, after] = await Promise.all(
      [change.before, change.after].map((side) => expectancies(scope, side, { sex, years, age })),
    );
    return years.map((year) => ({ sex, year, before: before.get(year) ?? null, after: after.get(year) ?? null }));
  });
  return (await Promise.all(bySex)).flat().filter(({ before, after }) => before !== after);
}

/** The scenarios that rest on the data before, which is not the data after. */
export async function staleScenarios(scope: Scope, { before, after }: Change): Promise<Scenario[]> {
  if (!before || before.digest === after.digest) return [];
  const scenarios = await scenariosOfPopulations(scope, [after.code]);
  const pinned = await Promise.all(scenarios.map((scenario) => pinnedPopulation(scope, scenario)));
  return scenarios.filter((_, i) => pinned[i].digest === before.digest);
}

async function expectancies(
  scope: Scope,
  population: Population | null,
  query: { sex: Sex; years: readonly number[]; age: number },
): Promise<Map<number, number | null>> {
  const source = population && (await observedMortality(scope, population, query.sex));
  const years = query.years.filter((year) => source?.mortality.years.includes(year));
  if (!source || years.length === 0) return new Map();
  // A preview of data that gives no table shows null, and does not fail.
  const values = await quantitySeries(scope, source, {
    quantity: { kind: "LIFE_EXPECTANCY", age: query.age, basis: "PERIOD" },
    years,
  }).catch(noneIfProblem);
  return new Map(values.map(({ year, value }) => [year, value]));
}

function headsOfBoth(scope: Scope, { before, after }: Change): Promise<[readonly SlotHead[], readonly SlotHead[]]> {
  return Promise.all([before ? headsOf(scope, before) : [], headsOf(scope, after)]);
}

async function compare(
  { services }: Scope,
  { before, after }: Change,
  slots: readonly Slot[],
): Promise<Map<string, CellCounts>> {
  if (!before || slots.length === 0) return new Map();
  const keys = new Set(slots.map(slotKey));
  const read = async (population: Population): Promise<PackedSlot[]> => {
    const { database } = services;
    const found = await (population.unstored
      ? slotsAfter(database, population.unstored.plan, (slot) => keys.has(slotKey(slot)))
      : readSlots(database, population, slots));
    return found.sort((a, b) => (slotKey(a) < slotKey(b) ? -1 : 1));
  };
  const [old, now] = await Promise.all([read(before), read(after)]);
  const counts = await services.computer.run("compareSlots", { pairs: old.map((slot, i) => [slot, now[i]] as const) });
  return new Map(old.map((slot, i) => [slotKey(slot), counts[i]]));
}
