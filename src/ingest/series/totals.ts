// Totals of sexes and causes: checked against their parts, and never added to them.

import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import {
  addByCause,
  ageLabel,
  describeSlot,
  type FilledSlot,
  intervalHolding,
  type Series,
  sameGrid,
  slotKey,
  totalOf,
} from "../../demography/core/index.js";
import { sum } from "../../numerics/arrays.js";
import { type Notes, rounded } from "../notes.js";
import { needs } from "../source.js";
import { withoutNesting } from "./nested-causes.js";
import { agrees } from "./overlaps.js";

/** The slots of one population, by key. */
export type Slots = Map<string, FilledSlot>;

/** What independent rounding of each cause can add to their sum. */
const CAUSE_EXCESS = 1.02;

export function countOf({ series }: FilledSlot): number {
  return sum(series.map(totalOf));
}

/** Counts of unknown sex belong to both sexes together, which the file may already give. */
export function addUnknownSex(slots: Slots, unknown: FilledSlot, notes: Notes): void {
  const key = slotKey(unknown);
  if (slots.has(key) || unknown.measure === "RATE" || countOf(unknown) === 0) return;
  const sexes = sexesOf(slots, unknown);
  const series = sexes.length === 2 ? addByCause([...sexes, unknown].flatMap((slot) => slot.series)) : null;
  if (series) {
    slots.set(key, { ...unknown, series: series.map((each) => ({ ...each, sex: "TOTAL" })) });
    notes.say(
      "UNKNOWN_SEX",
      "Counts of unknown sex are stored in TOTAL, which is therefore more than females and males together.",
    );
  } else {
    notes.count(
      "UNKNOWN_SEX_DROPPED",
      () =>
        `Counts of unknown sex cannot go into the ${describeSlot(unknown)}, for want of both sexes on the same ages.`,
    );
  }
}

export function checkSexes(slots: Slots, unknown: Slots, where: string, notes: Notes): void {
  for (const [key, total] of slots) {
    const sexes = total.sex === "TOTAL" && total.measure !== "RATE" && !total.byCause ? sexesOf(slots, total) : [];
    if (sexes.length < 2) continue;
    const other = unknown.get(key);
    compare(total, sum([...sexes, ...(other ? [other] : [])].map(countOf)), `the sexes${where}`, notes);
  }
}

export function settleCauses(slots: Slots, areDisjoint: boolean, where: string, notes: Notes): void {
  for (const [key, given] of slots) {
    if (!given.byCause) continue;
    const all = given.measure === "DEATHS" ? slots.get(slotKey({ ...given, byCause: false })) : undefined;
    // Causes that add up exactly do not overlap, even where I21 stands beside I219.
    const isPartition = areDisjoint || (all && agrees(countOf(all), countOf(given)));
    const slot = isPartition ? given : { ...given, series: withoutNesting(given.series, notes) };
    slots.set(key, slot);
    if (slot.measure === "RATE") checkRateGrids(slot, where);
    if (!all) continue;
    const [whole, parts] = [countOf(all), countOf(slot)];
    if (!areDisjoint && parts > CAUSE_EXCESS * whole + 1) {
      const message = `The ${describeSlot(slot)}${where} add up to ${rounded(parts)}, and all causes are ${rounded(whole)}, so some causes hold others. Remove the wider ones, or map the causes to ICD-10 ranges with the labels of columns.`;
      throw needs("columns", "OVERLAPPING_CAUSES", message);
    }
    compare(all, parts, `the causes${where}`, notes);
  }
}

/** Causes are analysed on the age groups that they share, and rates cannot be added up into a wider group. */
function checkRateGrids(slot: FilledSlot, where: string): void {
  const grids: Series[] = [];
  for (const series of slot.series) if (!grids.some((known) => sameGrid(known, series))) grids.push(series);
  if (grids.length === 1) return;
  for (const { cause, ages, values } of slot.series) {
    for (const [i, age] of ages.entries()) {
      // The bound matters if there is a rate on either side of it.
      if (!(values[i] > 0 || values[i - 1] > 0)) continue;
      const wider = grids.find((grid) => grid.ages[intervalHolding(grid, age)] < age);
      if (!wider) continue;
      const group = ageLabel(wider, intervalHolding(wider, age));
      const message = `In the ${describeSlot(slot)}${where}, ${quote(cause ?? "")} divides the ages ${group}, and ${quote(wider.cause ?? "")} does not. Give every cause the same age groups, or import deaths.`;
      throw new Problem("OVERLAPPING_AGES", message);
    }
  }
}

function sexesOf(slots: Slots, total: FilledSlot): FilledSlot[] {
  return (["FEMALE", "MALE"] as const).flatMap((sex) => slots.get(slotKey({ ...total, sex })) ?? []);
}

function compare(total: FilledSlot, parts: number, what: string, notes: Notes): void {
  const stated = countOf(total);
  // Each age is rounded on its own.
  if (Number.isNaN(stated + parts) || Math.abs(stated - parts) <= 0.5 + 1e-4 * stated) return;
  notes.count(
    "TOTAL_MISMATCH",
    () =>
      `The ${describeSlot(total)} are ${rounded(stated)}, and ${what} add up to ${rounded(parts)}. Both are stored as they are.`,
  );
}
