import { type Interval, normalInterval } from "../numerics/intervals.js";
import { longestExpectancy } from "./life-table/plausibility.js";
import { lifeExpectancyError } from "./life-table/sampling-error.js";
import { lifeExpectancyAt } from "./life-table/survival.js";
import type { LifeTable } from "./life-table/table.js";
import type { Mortality } from "./mortality.js";
import { invalid, Problem } from "./problem.js";
import { checkRange, describeRange, describeRuns, inRange, type Range } from "./range.js";
import { describeSex } from "./sex.js";

/** Nearer to 1 than this, a level gives an infinite limit. */
const HIGHEST_LEVEL = 1 - 1e-9;

/** The years that a range selects. Without a start it begins at the mortality's own first year, if that is in it. */
export function selectYears(mortality: Mortality, range: Range = {}): number[] {
  checkRange(range, "years");
  const own = range.from === undefined ? mortality.years.filter((year) => inRange(year, range)) : [];
  const years = own.length > 0 ? own : mortality.allYears.filter((year) => inRange(year, range));
  if (years.length > 0) return years;
  if (mortality.allYears.length === 0) {
    const message = `There are no ${describeSex(mortality.sex)} death rates in any year. Import deaths with exposure, or rates.`;
    throw new Problem("NO_DATA", message);
  }
  throw new Problem(
    "NO_DATA",
    `There are no rates for ${describeRange(range)}, only for ${describeRuns(mortality.allYears)}.`,
  );
}

export function samplingInterval(table: LifeTable, age: number, level: number): Interval | null {
  const expectancy = lifeExpectancyAt(table, age);
  const error = lifeExpectancyError(table, age);
  if (error === null) return null;
  const { lower, upper } = normalInterval(expectancy, error, level);
  // On a handful of deaths the normal limits run past what any population could have.
  const longest = longestExpectancy(age);
  return { lower: Math.max(0, lower), upper: expectancy < longest ? Math.min(upper, longest) : upper };
}

export function checkLevel(level: number): void {
  if (!(level > 0 && level <= HIGHEST_LEVEL)) {
    throw invalid(`The level is ${level}; it must lie between 0 and 1, as 0.95 does.`, "level");
  }
}
