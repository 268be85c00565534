import { last, sum } from "../../numerics/arrays.js";
import { median } from "../../numerics/median.js";
import type { Registration } from "./registration.js";

/** A year is unusual if this share of its deaths, beyond the most usual year's, would have to change cause to match the median. */
const UNUSUAL_SHARE = 0.04;
/** With fewer years than this, a median cannot tell which of them is the odd one. */
const FEWEST_YEARS = 3;

/** The latest of some ascending years whose deaths are shared among the causes much as in the others. */
export function latestOrdinary(years: readonly Registration[]): number {
  if (years.length < FEWEST_YEARS) return last(years).year;
  const shares = years.map(({ recorded: { rows } }) => {
    const totals = rows.map((row) => sum(row.values));
    const all = sum(totals);
    return new Map(rows.map((row, i) => [row.key, totals[i] / all]));
  });
  const causes = [...new Set(shares.flatMap((year) => [...year.keys()]))];
  const medians = causes.map((cause) => median(shares.map((year) => year.get(cause) ?? 0)));
  const distances = shares.map(
    (year) => sum(causes.map((cause, i) => Math.abs((year.get(cause) ?? 0) - medians[i]))) / 2,
  );
  const least = Math.min(...distances);
  return years[distances.findLastIndex((distance) => distance <= least + UNUSUAL_SHARE)].year;
}
