import { invalid, Problem, type Warning } from "../../../common/problem.js";
import { last, sum } from "../../../numerics/arrays.js";
import { ageLabel, describeAges } from "../../core/ages.js";
import { FEW_DEATHS, type Schedule, scheduleFromCounts, sliceSchedule } from "../../core/schedule.js";
import { isImplausible } from "../plausibility.js";

/** A missing rate from this age on means that the population has run out, not that the data has a gap. */
export const OLD_AGE = 80;
/** An open interval above this age is widened until it has `FEWEST_DEATHS`. */
export const LOWEST_POOLED_AGE = 85;
export const FEWEST_DEATHS = 5;

export interface Pooled {
  readonly schedule: Schedule;
  readonly warnings: readonly Warning[];
}

/** The age at which the run of known rates in closed intervals ends. */
export function endOfClosedRates({ ages, end, mx }: Schedule): number {
  return ages[mx.findIndex(Number.isNaN)] ?? end ?? last(ages);
}

/** One open interval from `index` on. Counts are added, leaving out missing cells; a lone rate is carried upwards. */
export function poolFrom(schedule: Schedule, index: number): Schedule {
  const grid = { ages: schedule.ages.slice(0, index + 1), end: null };
  if (!schedule.counts || index === schedule.ages.length - 1) {
    return { ...sliceSchedule(schedule, 0, index + 1), ...grid };
  }
  const { deaths, exposure } = schedule.counts;
  const pool = (values: readonly number[]): number[] => [
    ...values.slice(0, index),
    sum(values.filter((_, i) => i >= index && !Number.isNaN(deaths[i] + exposure[i]))),
  ];
  const pooled = scheduleFromCounts(grid, { deaths: pool(deaths), exposure: pool(exposure) });
  return { ...pooled, mx: [...schedule.mx.slice(0, index), pooled.mx[index]] };
}

/** Pools at the caller's `openAge`, which must be one of the schedule's bounds. */
export function poolAtAge(schedule: Schedule, openAge: number): Schedule {
  const index = schedule.ages.indexOf(openAge);
  if (index >= 0) return poolFrom(schedule, index);
  const below = schedule.ages.findLast((age) => age < openAge) ?? schedule.ages[0];
  throw invalid(
    `No age interval starts at ${openAge}: the data covers ${describeAges(schedule)}. Try openAge ${below}.`,
    "openAge",
  );
}

/** Widens the open interval downwards until it holds every missing old age and has deaths enough for a rate. */
export function poolSparseAges(schedule: Schedule, fewestDeaths = FEWEST_DEATHS): Pooled {
  const top = schedule.ages.length - 1;
  const firstMissing = schedule.mx.findIndex(Number.isNaN);
  for (let index = firstMissing < 0 ? top : firstMissing; index >= 0; index--) {
    const pooled = poolFrom(schedule, index);
    const age = schedule.ages[index];
    const deaths = pooled.counts?.deaths[index] ?? Infinity;
    const sparse =
      (age > LOWEST_POOLED_AGE && deaths < fewestDeaths) || isImplausibleByChance(age, deaths, 1 / pooled.mx[index]);
    if (!(pooled.mx[index] > 0) || (sparse && index > 0)) continue;
    const message = `The oldest ages have too few deaths or no rate, so the table closes at ${age}+.`;
    return { schedule: pooled, warnings: index === top ? [] : [{ code: "AGES_POOLED", message }] };
  }
  throw new Problem("NO_DEATHS", "No age has a death rate above zero, so life expectancy has no finite value.");
}

/** An open interval's life expectancy is implausible, and chance in its few deaths could have made it so. */
function isImplausibleByChance(age: number, deaths: number, expectancy: number): boolean {
  if (deaths >= FEW_DEATHS || !isImplausible(age, expectancy)) return false;
  // About the upper 95% limit of a Poisson count.
  const mostExpected = deaths + 2 * Math.sqrt(deaths) + 2;
  return deaths < FEWEST_DEATHS || !isImplausible(age, (expectancy * deaths) / mostExpected);
}

/** Drops missing cells before the first known rate, and refuses those that lie among known ones below old age. */
export function withoutLeadingGap(schedule: Schedule): Pooled {
  const { ages, mx } = schedule;
  const first = mx.findIndex((rate) => !Number.isNaN(rate));
  if (first < 0) throw new Problem("MISSING_RATE", "Every death rate is missing.");
  const lastKnown = mx.findLastIndex((rate) => !Number.isNaN(rate));
  const gap = mx.findIndex((rate, i) => i > first && i < lastKnown && ages[i] < OLD_AGE && Number.isNaN(rate));
  if (gap >= 0) {
    const cause = schedule.counts?.exposure[gap] === 0 ? "has no exposure" : "has no death rate";
    const hint = schedule.counts?.exposure[gap] === 0 ? " Join it to its neighbours with regroupAges." : "";
    throw new Problem(
      "MISSING_RATE",
      `Age ${ageLabel(schedule, gap)} ${cause}, and a life table cannot skip an age.${hint}`,
    );
  }
  if (first === 0) return { schedule, warnings: [] };
  const message = `There are no rates below age ${ages[first]}, so the table starts there.`;
  return { schedule: sliceSchedule(schedule, first, ages.length), warnings: [{ code: "AGES_MISSING", message }] };
}
