import { groupBy, sum } from "../../numerics/arrays.js";
import { commonGrid, sumInto } from "./ages.js";
import { type FilledSlot, type Series, slotKey } from "./series.js";

/** The count of all ages, known or not; NaN if a cell is missing. */
export function totalOf(series: Pick<Series, "values" | "unknownAge">): number {
  return sum(series.values) + series.unknownAge;
}

/** Counts added up cause by cause, on the ages that the parts share. Null if they share none. */
export function addByCause(parts: readonly Series[]): Series[] | null {
  // A part whose every count is of unknown age has no grid to impose on the others.
  const aged = parts.filter((part) => part.ages.length > 1 || part.values[0] !== 0);
  const grid = commonGrid(aged.length > 0 ? aged : parts);
  if (!grid) return null;
  return [...groupBy(parts, (part) => part.cause ?? null).values()].map((same) => {
    const counts = same.map((part) => sumInto(part.values, part, grid));
    return {
      ...same[0],
      ...grid,
      values: grid.ages.map((_, i) => sum(counts.map((values) => values[i]))),
      unknownAge: sum(same.map((part) => part.unknownAge)),
      modelled: same.some((part) => part.modelled),
    };
  });
}

/** The counts of several populations together, in the slots that all of them have. Rates cannot be added. */
export function addPopulations(parts: readonly (readonly FilledSlot[])[]): FilledSlot[] {
  const counts = parts.flat().filter((slot) => slot.measure !== "RATE");
  return [...groupBy(counts, slotKey).values()].flatMap((same) => {
    const given = same.flatMap((slot) => slot.series);
    const isOfOneDay = given.every((each) => (each.countedOn ?? null) === (given[0].countedOn ?? null));
    const series = same.length === parts.length && isOfOneDay ? addByCause(given) : null;
    return series ? [{ ...same[0], series }] : [];
  });
}
