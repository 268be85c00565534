import { invalid } from "../../common/problem.js";
import { checkRange, describeRange, describeRuns, inRange, type Range } from "../../common/range.js";
import { clamp } from "../../numerics/arrays.js";
import { HIGHEST_AGE } from "../core/ages.js";
import type { Sex } from "../core/sex.js";
import type { Mortality } from "../mortality/mortality.js";

/** Where an adjustment acts. */
export interface Extent {
  readonly ages?: Range;
  /** An open start means the scenario's first year, so `{ to: 2030 }` on a forecast leaves the past alone. */
  readonly years?: Range;
  /** Omitted or `TOTAL`: everyone. */
  readonly sex?: Sex;
}

export interface Phased extends Extent {
  /** The first year of full effect. Omitted: at once. */
  readonly fullBy?: number;
}

/** What a scenario multiplies the death rate of a year and age by, on every path alike. */
export type RateFactor = (year: number, age: number) => number;

/** How much of an adjustment is in force: 0 outside its reach, rising in equal steps to 1 in `fullBy`. */
export function strengthOf({ ages, years, fullBy }: Phased, base: Pick<Mortality, "years">): RateFactor {
  const from = years?.from ?? base.years[0];
  const to = years?.to ?? Infinity;
  const steps = Math.max(1, (fullBy ?? from) - from + 1);
  return (year, age) => (year > to || !inRange(age, ages) ? 0 : clamp((year - from + 1) / steps, 0, 1));
}

export function checkExtent({ ages, years }: Phased): void {
  checkRange(ages, "ages");
  checkRange(years, "years");
  if ((ages?.from ?? 0) > HIGHEST_AGE || (ages?.to ?? 0) < 0) {
    throw invalid(`Nobody is of these ages; ages run from 0 to ${HIGHEST_AGE}.`, "ages");
  }
}

/** Checks an adjustment's years against the scenario's, and fills in its first year and `fullBy`. */
export function withFirstYear<T extends Phased>(extent: T, base: Mortality): T & { years: { from: number } } {
  const years = { ...extent.years, from: extent.years?.from ?? base.years[0] };
  if (yearsWithin({ years }, base).length === 0) {
    const own = describeRuns(base.years);
    throw invalid(`The years ${describeRange(extent.years)} lie outside the scenario's, ${own}.`, "years");
  }
  // A `fullBy` that a refresh has left behind means that the phasing is over.
  if (extent.fullBy !== undefined && !inRange(extent.fullBy, extent.years)) {
    throw invalid(`fullBy is ${extent.fullBy}, outside the adjustment's years, ${describeRange(years)}.`, "fullBy");
  }
  return { ...extent, years, fullBy: Math.max(extent.fullBy ?? years.from, years.from) };
}

export function yearsWithin({ years }: Phased, base: Mortality): number[] {
  return base.allYears.filter((year) => inRange(year, years));
}

export function checkYear(year: number, { allYears }: Mortality): void {
  if (allYears.includes(year)) return;
  throw invalid(`The scenario has no rates for ${year}; it covers ${describeRuns(allYears)}.`, "year");
}

/** " for women at ages 65-84 in 2030 onwards, phased in by 2040". */
export function describeExtent({ sex, ages, years, fullBy }: Phased): string {
  const who = sex === "FEMALE" ? " for women" : sex === "MALE" ? " for men" : "";
  const isAllAges = ages?.from === undefined && ages?.to === undefined;
  const phasing = fullBy !== undefined && fullBy !== years?.from ? `, phased in by ${fullBy}` : "";
  return `${who} at ${isAllAges ? "all ages" : `ages ${describeRange(ages)}`} in ${describeRange(years)}${phasing}`;
}
