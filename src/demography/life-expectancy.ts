import { type Interval, normalInterval, sampleInterval } from "../numerics/intervals.js";
import type { Conventions } from "./life-table/conventions.js";
import { lifeExpectancyError } from "./life-table/sampling-error.js";
import { lifeExpectancyAt } from "./life-table/survival.js";
import type { LifeTable } from "./life-table/table.js";
import type { Mortality } from "./mortality.js";
import { attempt, invalid, Problem } from "./problem.js";
import { checkRange, describeRange, describeRuns, inRange, type Range } from "./range.js";

export interface ExpectancyQuery {
  readonly age: number;
  readonly years: readonly number[];
  readonly conventions: Conventions;
}

/** The years that a range selects. Without a start it begins at the mortality's own first year, if that is in it. */
export function selectYears(mortality: Mortality, range: Range = {}): number[] {
  checkRange(range, "years");
  const own = range.from === undefined ? mortality.years.filter((year) => inRange(year, range)) : [];
  const years = own.length > 0 ? own : mortality.allYears.filter((year) => inRange(year, range));
  if (years.length > 0) return years;
  throw new Problem(
    "NO_DATA",
    `There are no rates for ${describeRange(range)}, only for ${describeRuns(mortality.allYears)}.`,
  );
}

/** Null in a year whose data cannot give it. If no year can, the last one's problem is raised. */
export function lifeExpectancies(
  mortality: Mortality,
  { age, years, conventions }: ExpectancyQuery,
): (number | null)[] {
  const results = years.map((year) => attempt(() => lifeExpectancyAt(mortality.lifeTable(year, conventions), age)));
  const problems = results.filter((result) => result instanceof Problem);
  if (problems.length === results.length && problems.length > 0) throw problems[problems.length - 1];
  return results.map(orNull);
}

/** Prediction intervals in simulated years, and sampling error in observed ones. */
export function lifeExpectancyIntervals(
  mortality: Mortality,
  query: ExpectancyQuery,
  level: number,
): (Interval | null)[] {
  const { age, years, conventions } = query;
  return years.map((year) =>
    orNull(
      attempt(() => {
        const sample = mortality.simulate(year, conventions, (table) => lifeExpectancyAt(table, age));
        return sample
          ? sampleInterval(sample, level)
          : samplingInterval(mortality.lifeTable(year, conventions), age, level);
      }),
    ),
  );
}

export function samplingInterval(table: LifeTable, age: number, level: number): Interval | null {
  const expectancy = lifeExpectancyAt(table, age);
  const error = lifeExpectancyError(table, age);
  if (error === null) return null;
  const { lower, upper } = normalInterval(expectancy, error, level);
  return { lower: Math.max(0, lower), upper };
}

export interface Side {
  readonly mortality: Mortality;
  readonly conventions: Conventions;
}

/** Intervals of one side's life expectancy less the other's, path by path. Null unless both are simulated. */
export function differenceIntervals(
  sides: readonly [Side, Side],
  { age, years }: Pick<ExpectancyQuery, "age" | "years">,
  level: number,
): (Interval | null)[] {
  return years.map((year) => {
    const [own, baseline] = sides.map(({ mortality, conventions }) =>
      orNull(attempt(() => mortality.simulate(year, conventions, (table) => lifeExpectancyAt(table, age)))),
    );
    if (!own || !baseline) return null;
    const shared = own.subarray(0, baseline.length);
    return sampleInterval(
      shared.map((value, path) => value - baseline[path]),
      level,
    );
  });
}

export function checkLevel(level: number): void {
  if (!(level > 0 && level < 1))
    throw invalid(`The level is ${level}; it must lie between 0 and 1, as 0.95 does.`, "level");
}

function orNull<T>(result: T | Problem): T | null {
  return result instanceof Problem ? null : result;
}
