import { setImmediate } from "node:timers/promises";
import { checkName } from "../../common/names.js";
import { checkRange, inRange, type Range } from "../../common/range.js";
import { normaliseCause } from "../../demography/causes/index.js";
import {
  COUNT_DATES,
  MEASURES,
  type Measure,
  SEXES,
  type Series,
  type Sex,
  type Slot,
  slotKey,
} from "../../demography/core/index.js";
import { sum } from "../../numerics/arrays.js";
import { type PackedSlot, readSlotHeads, readSlotsOfEach, type SlotHead } from "../../store/slots.js";
import type { Scope } from "../context/scope.js";
import { unpack } from "../imports/packing.js";
import { slotsAfter } from "../imports/plan.js";
import type { Population } from "./populations.js";

export interface SlotFilter {
  readonly measure?: Measure;
  readonly sex?: Sex;
  readonly years?: Range;
  readonly byCause?: boolean;
}

export interface SeriesFilter extends SlotFilter {
  readonly cause?: string;
}

export interface StoredSeries extends Series {
  readonly population: Population;
  readonly slot: Slot;
}

/** Of sifting or crediting one slot, in the units of `task-costs.ts`. */
export const COST_PER_SLOT = 0.005;

/** What a revision holds, or in a dry run would hold. */
export async function headsOf(scope: Scope, { code, revision, heads }: Population): Promise<readonly SlotHead[]> {
  return heads ? scope.budget.pacer.resume(heads) : scope.load(readSlotHeads, { code, revision });
}

/** The slots that pass a filter, in the order of `compareSlots`. */
export async function findSlots(scope: Scope, population: Population, filter: SlotFilter): Promise<SlotHead[]> {
  const { measure, sex, years, byCause } = filter;
  checkRange(years, "years");
  const passes = (slot: Slot): boolean =>
    slot.measure === (measure ?? slot.measure) &&
    slot.sex === (sex ?? slot.sex) &&
    slot.byCause === (byCause ?? slot.byCause) &&
    inRange(slot.year, years);
  const heads = await headsOf(scope, population);
  scope.budget.spendCost(heads.length * COST_PER_SLOT);
  return heads.filter(passes).sort(compareSlots);
}

export async function storedSeries(
  scope: Scope,
  population: Population,
  filter: SeriesFilter,
): Promise<StoredSeries[]> {
  const cause = filter.cause === undefined ? undefined : normaliseCause(filter.cause);
  if (cause !== undefined) checkName(cause, "The cause", "cause");
  const heads = (await findSlots(scope, population, filter)).filter((head) => head.byCause || cause === undefined);
  // Charged before they are read, since a population can have millions of cells by cause.
  if (cause === undefined) scope.budget.spendValues(sum(heads.map((head) => head.cells)));
  const found: StoredSeries[] = [];
  for (const slot of (await figuresOf(scope, population, heads, cause)).toSorted(compareSlots)) {
    // A slot can hold thousands of causes, so other requests get a turn before each.
    if (slot.byCause) await setImmediate();
    scope.budget.signal.throwIfAborted();
    for (const series of unpack(slot).series) {
      if (cause === undefined || series.cause?.toLowerCase() === cause.toLowerCase())
        found.push({ ...series, population, slot });
    }
  }
  return found;
}

/** By measure, sex, year and day of the count, with all causes before single ones. */
export function compareSlots(a: Slot, b: Slot): number {
  const day = ({ countDate }: Slot): number => (countDate ? COUNT_DATES.indexOf(countDate) : -1);
  return (
    MEASURES.indexOf(a.measure) - MEASURES.indexOf(b.measure) ||
    SEXES.indexOf(a.sex) - SEXES.indexOf(b.sex) ||
    a.year - b.year ||
    day(a) - day(b) ||
    Number(a.byCause) - Number(b.byCause)
  );
}

async function figuresOf(
  scope: Scope,
  { code, revision, unstored }: Population,
  slots: readonly Slot[],
  cause?: string,
): Promise<PackedSlot[]> {
  if (slots.length === 0) return [];
  if (!unstored) return scope.load(readSlotsOfEach, { code, revision, slots, cause });
  const keys = new Set(slots.map(slotKey));
  return slotsAfter(scope.services.database, unstored.plan, (slot) => keys.has(slotKey(slot)));
}
