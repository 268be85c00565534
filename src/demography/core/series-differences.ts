import { ageLabel } from "./ages.js";
import type { Series } from "./series.js";

/** A cell is the figure of one age interval, in one series. */
export interface CellCounts {
  readonly added: number;
  readonly changed: number;
  readonly removed: number;
  readonly unchanged: number;
}

export const NO_CELLS: CellCounts = { added: 0, changed: 0, removed: 0, unchanged: 0 };

/** Compares two states of one slot. A count of unknown age is a cell only when it changes. */
export function compareCells(before: readonly Series[], after: readonly Series[]): CellCounts {
  const [old, now] = [before, after].map(cellsOf);
  const counts = { ...NO_CELLS };
  for (const [key, value] of now) {
    if (!old.has(key)) counts.added++;
    else if (Object.is(old.get(key), value)) counts.unchanged++;
    else counts.changed++;
  }
  const unknown = new Map(before.map((series) => [series.cause ?? null, series.unknownAge]));
  const unknownChanged = after.filter(
    (series) => (unknown.get(series.cause ?? null) ?? series.unknownAge) !== series.unknownAge,
  );
  return {
    ...counts,
    changed: counts.changed + unknownChanged.length,
    removed: old.size - counts.changed - counts.unchanged,
  };
}

function cellsOf(slot: readonly Series[]): Map<string, number> {
  return new Map(
    slot.flatMap((series) =>
      series.values.map((value, i) => [`${ageLabel(series, i)} ${series.cause ?? ""}`, value] as const),
    ),
  );
}
