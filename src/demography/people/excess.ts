// A year's deaths beside those that a baseline's rates would give its own people.

import { attempt, distinctWarnings, orNull, Problem, type Warning } from "../../common/problem.js";
import { last, sum } from "../../numerics/arrays.js";
import { type Interval, normalInterval } from "../../numerics/intervals.js";
import { type AgeGrid, sameGrid, sumInto, widthAt } from "../core/ages.js";
import { regroup } from "../core/schedule.js";
import { onAges } from "../life-table/abridge.js";
import { RISING_FROM } from "../life-table/closure/completion.js";
import type { Conventions } from "../life-table/conventions.js";
import { checkReaches, checkWholeLife } from "../life-table/possible.js";
import { lifeExpectancyAt } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";
import { type Mortality, statisticOf } from "../mortality/mortality.js";
import { ObservedMortality } from "../observed/observed.js";
import { hasLowOpenAge } from "../observed/open-counts.js";

export interface ExcessRow {
  readonly age: number;
  readonly width: number | null;
  readonly observed: number;
  readonly expected: number;
}

export interface YearExcess {
  readonly year: number;
  readonly byAge: readonly ExcessRow[];
  readonly lifeExpectancyLost: number | null;
  readonly warnings: readonly Warning[];
}

export interface ExcessQuery {
  readonly observed: ObservedMortality;
  readonly baseline: Mortality;
  readonly conventions: Conventions;
  /** An ordinary year, in which the open interval's rate is compared with its life table's. */
  readonly origin: number;
}

export function excessIn(query: ExcessQuery, year: number): YearExcess {
  const { observed, baseline, conventions } = query;
  const table = baseline.lifeTable(year, conventions);
  const { grid, deaths, expectedUnder } = cellsOfYear(query, year, table);
  const expected = expectedUnder(table);
  const lost = attempt(() => {
    const own = observed.lifeTable(year, conventions);
    for (const each of [own, table]) checkWholeLife(each, grid.ages[0]);
    return lifeExpectancyAt(table, grid.ages[0]) - lifeExpectancyAt(own, grid.ages[0]);
  });
  return {
    year,
    byAge: grid.ages.map((age, i) => ({ age, width: widthAt(grid, i), observed: deaths[i], expected: expected[i] })),
    lifeExpectancyLost: orNull(lost),
    warnings: distinctWarnings([...observed.period(year).warnings, ...table.warnings]),
  };
}

/** The limits of the deaths that the year might have had under the baseline: its paths' spread, with Poisson noise. */
export function expectedLimits(query: ExcessQuery, year: number, level: number): Interval {
  const { baseline, conventions } = query;
  const table = baseline.lifeTable(year, conventions);
  const { grid, expectedUnder } = cellsOfYear(query, year, table);
  const centre = sum(expectedUnder(table));
  const sample = baseline.simulate(year, conventions, (path) => sum(expectedUnder(path)));
  const limits = sample ? statisticOf(sample, { kind: "INTERVAL", level }, conventions) : [centre, centre];
  const pathsHaveNoise = sample && baseline.futureExposure?.(grid.ages[0]) !== undefined;
  const noise = pathsHaveNoise ? 0 : normalInterval(0, Math.sqrt(centre), level).upper;
  const [below, above] = limits.map((limit) => Math.hypot(limit - centre, noise));
  return { lower: Math.max(0, centre - below), upper: centre + above };
}

/** The year's counts on the ages that the baseline covers too. */
function cellsOfYear(
  { observed, conventions, origin }: ExcessQuery,
  year: number,
  baseline: LifeTable,
): { grid: AgeGrid; deaths: readonly number[]; expectedUnder: (table: LifeTable) => number[] } {
  const { schedule } = observed.period(year);
  if (!schedule.counts)
    throw new Problem(
      "COUNTS_NEEDED",
      `Excess deaths need deaths and exposure, and ${observed.data.code} has only rates for ${year}.`,
    );
  const ages = schedule.ages.filter((age) => age >= baseline.ages[0] && age <= last(baseline.ages));
  const grid = { ages, end: schedule.end };
  if (ages.length === 0 || last(ages) < RISING_FROM.lowest) {
    throw new Problem(
      "INCOMPLETE_DATA",
      `The counts of ${year} do not tell the old from the young, so its expected deaths cannot allow for age.`,
    );
  }
  checkReaches(baseline, schedule.end ?? Infinity);
  // An age whose deaths or exposure is missing counts on neither side.
  const [deaths, exposure] = [schedule.counts.deaths, schedule.counts.exposure].map((counts) =>
    sumInto(
      counts.map((count, i) => (schedule.mx[i] >= 0 ? count : 0)),
      schedule,
      grid,
    ),
  );
  const openRatio = hasLowOpenAge(grid) ? openRateRatio(observed, origin, last(ages), conventions) : 1;
  const bounds = grid.end === null || grid.end > last(baseline.ages) ? ages : [...ages, grid.end];
  return {
    grid,
    deaths,
    expectedUnder(table) {
      const { mx } = sameGrid(table, { ages: bounds, end: null }) ? table : onAges(table, bounds);
      return exposure.map((years, i) => years * mx[i] * (i === ages.length - 1 ? openRatio : 1));
    },
  };
}

/** The open group's observed rate over its life table's. A growing group is younger than a stationary one, so its rate is lower. */
function openRateRatio(observed: ObservedMortality, year: number, age: number, conventions: Conventions): number {
  const ratio = attempt(() => {
    const { schedule } = observed.period(year);
    const rate = regroup(schedule, { ages: [age], end: null })?.mx[0] ?? NaN;
    return rate * lifeExpectancyAt(observed.lifeTable(year, conventions), age);
  });
  return typeof ratio === "number" && ratio > 0.5 && ratio < 1.2 ? ratio : 1;
}
