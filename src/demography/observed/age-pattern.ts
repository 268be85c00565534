import { describeRuns } from "../../common/range.js";
import { clamp, distinctSorted, last, sum } from "../../numerics/arrays.js";
import { findRoot } from "../../numerics/roots.js";
import { type AgeGrid, addsUpTo, commonGrid, intervalHolding, sumInto } from "../core/ages.js";
import type { Regrouped } from "../core/regroup.js";
import { type Counts, type Schedule, scheduleFromCounts } from "../core/schedule.js";
import type { Sex } from "../core/sex.js";
import type { Dataset } from "./dataset.js";
import { exposureOrSum, periodOf } from "./period.js";

/** So many of the nearest finer years are pooled for their pattern. */
const POOLED_YEARS = 3;
/** Keeps an age at which nobody died in those years from getting a rate of zero. */
const LEAST_DEATHS = 0.1;
/** An age's share in a change of level is measured if it has this many deaths, and the level has changed by this much. */
const MEASURABLE = { deaths: 50, change: 0.1 };
const SHARE_OF_CHANGE = { least: 0.25, most: 2.5 };
const LARGEST_LOG_CHANGE = 10;

/**
 * The counts of a year in coarse age groups, on the finer ages of the `donors`: Korakaki (2012), sections 3.2-3.3.
 * Within each coarse group the rates are `a(x) exp(b(x) k)`. The nearest donors give a, their trend gives b, and k is
 * solved so that the group keeps its deaths. Null where the year or the donors have no counts.
 */
export function withAgePattern(data: Dataset, sex: Sex, year: number, donors: readonly number[]): Regrouped | null {
  const own = periodOf(data, sex, year)?.schedule;
  const counted = donors.flatMap((each) => {
    const schedule = periodOf(data, sex, each)?.schedule;
    return schedule?.counts ? { year: each, schedule } : [];
  });
  const nearest = counted.toSorted((a, b) => Math.abs(a.year - year) - Math.abs(b.year - year)).slice(0, POOLED_YEARS);
  const grid = nearest.length > 0 ? commonGrid(nearest.map(({ schedule }) => schedule)) : null;
  const groups = own && grid && commonGrid([own, grid]);
  if (!own?.counts || !groups) return null;

  const pool = (some: typeof counted): Counts =>
    pooledOn(
      grid,
      some.map(({ schedule }) => schedule),
    );
  const pattern = pool(nearest);
  const alike = counted.filter(({ schedule }) => addsUpTo(schedule, grid));
  const b = sharesOfChange(pool(alike.slice(0, POOLED_YEARS)), pool(alike.slice(-POOLED_YEARS)));
  // Exposure is often known by finer ages than the deaths.
  const lived = exposureOrSum(data, sex, year) ?? { ...own, values: own.counts.exposure };
  const livedGroups = commonGrid([lived, grid]) ?? groups;
  const exposure = spread(
    sumInto(lived.values, lived, livedGroups),
    livedGroups,
    grid,
    pool(nearest.slice(0, 1)).exposure,
  );
  const expected = exposure.map((years, x) => (years * (pattern.deaths[x] + LEAST_DEATHS)) / pattern.exposure[x]);
  const deaths = spread(sumInto(own.counts.deaths, own, groups), groups, grid, expected, b);

  const years = describeRuns(distinctSorted(nearest.map((each) => each.year)));
  const message = `${year} has only ${own.ages.length === 1 ? "one age group" : `${own.ages.length} age groups`}, so its rates within ${own.ages.length === 1 ? "it" : "them"} are modelled on the age pattern of ${years}.`;
  return {
    schedule: scheduleFromCounts(grid, { deaths, exposure }),
    warnings: [{ code: "AGE_PATTERN_BORROWED", message }],
  };
}

/** Counts added up over some years. A missing cell counts as nobody. */
function pooledOn(grid: AgeGrid, schedules: readonly Schedule[]): Counts {
  const total = (part: keyof Counts): number[] => {
    const byYear = schedules.map((schedule) =>
      sumInto(
        schedule.mx.map((rate, x) => (rate >= 0 ? (schedule.counts?.[part][x] ?? 0) : 0)),
        schedule,
        grid,
      ),
    );
    return grid.ages.map((_, x) => sum(byYear.map((counts) => counts[x])));
  };
  return { deaths: total("deaths"), exposure: total("exposure") };
}

/** Lee-Carter's b, with a mean of 1 over the deaths, from the change between two periods. */
function sharesOfChange(early: Counts, late: Counts): number[] {
  const changes = late.deaths.map((deaths, x) =>
    Math.min(deaths, early.deaths[x]) >= MEASURABLE.deaths
      ? Math.log(deaths / late.exposure[x] / (early.deaths[x] / early.exposure[x]))
      : NaN,
  );
  const weights = changes.map((change, x) => (Number.isNaN(change) ? 0 : late.deaths[x]));
  const overall = sum(changes.map((change, x) => (change || 0) * weights[x])) / sum(weights);
  if (!(Math.abs(overall) >= MEASURABLE.change)) return changes.map(() => 1);
  return changes.map((change) =>
    Number.isNaN(change) ? 1 : clamp(change / overall, SHARE_OF_CHANGE.least, SHARE_OF_CHANGE.most),
  );
}

/**
 * Each group's total, shared among its ages as `weights exp(b k)` with the k that gives that total. Ages that the groups
 * do not reach take the k of the nearest group.
 */
function spread(
  totals: readonly number[],
  groups: AgeGrid,
  grid: AgeGrid,
  weights: readonly number[],
  b = weights.map(() => 1),
): number[] {
  const groupOf = grid.ages.map((age) => intervalHolding(groups, age));
  const at = (x: number, k: number): number => (Number.isFinite(weights[x]) ? weights[x] * Math.exp(b[x] * k) : 0);
  const levels = totals.map((total, group) => {
    if (!(total > 0)) return total === 0 ? -Infinity : NaN;
    const members = groupOf.flatMap((each, x) => (each === group ? x : []));
    const gap = (k: number): number => Math.log(sum(members.map((x) => at(x, k))) / total);
    return findRoot(gap, -LARGEST_LOG_CHANGE, LARGEST_LOG_CHANGE) ?? NaN;
  });
  return groupOf.map((group, x) =>
    at(x, group >= 0 ? levels[group] : grid.ages[x] < groups.ages[0] ? levels[0] : last(levels)),
  );
}
