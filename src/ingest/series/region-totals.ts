import { quote } from "../../common/names.js";
import { describeSlot, type FilledSlot, slotKey } from "../../demography/core/index.js";
import { groupBy } from "../../numerics/arrays.js";
import { type Notes, rounded } from "../notes.js";
import type { Place } from "./collector.js";
import { agrees } from "./overlaps.js";
import { countOf } from "./totals.js";

/** What one parent and its regions count, by slot. */
interface Tally {
  readonly regions: number;
  readonly stated: Map<string, { readonly count: number; readonly what: string }>;
  readonly added: Map<string, { count: number; regions: number }>;
}

/** Checks each parent's counts of all causes against the sum of its regions in the same file. */
export class RegionTotals {
  private readonly tallies = new Map<string | null | undefined, Tally>();

  constructor(
    places: readonly Place[],
    private readonly parentOf: (place: Place) => string | undefined,
  ) {
    for (const [parent, { length }] of groupBy(places, parentOf))
      if (parent) this.tallies.set(parent, { regions: length, stated: new Map(), added: new Map() });
  }

  see(place: Place, slots: readonly FilledSlot[]): void {
    const [own, parent] = [this.tallies.get(place.code), this.tallies.get(this.parentOf(place))];
    if (!own && !parent) return;
    for (const slot of slots) {
      if (slot.byCause || slot.measure === "RATE") continue;
      const [key, count] = [slotKey(slot), countOf(slot)];
      own?.stated.set(key, { count, what: `The ${describeSlot(slot)} of ${quote(place.code ?? "")}` });
      const soFar = parent?.added.get(key) ?? { count: 0, regions: 0 };
      parent?.added.set(key, { count: soFar.count + count, regions: soFar.regions + 1 });
    }
  }

  check(notes: Notes): void {
    for (const { regions, stated, added } of this.tallies.values()) {
      for (const [key, { count, what }] of stated) {
        const parts = added.get(key);
        if (parts?.regions !== regions || Number.isNaN(count + parts.count) || agrees(count, parts.count)) continue;
        notes.count(
          "REGIONS_MISMATCH",
          () => `${what} are ${rounded(count)}, and its regions add up to ${rounded(parts.count)}.`,
        );
      }
    }
  }
}
