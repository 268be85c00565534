// Old-age exposure from later deaths, as in the Methods Protocol of the Human Mortality Database (Wilmoth and others).
// Deaths are not known by year of birth, so each year of age is halved between its two cohorts.

import { Problem } from "../../common/problem.js";
import { last, sequence, sum } from "../../numerics/arrays.js";
import { findRoot } from "../../numerics/roots.js";
import { widthAt } from "../core/ages.js";
import { type Schedule, scheduleFromCounts } from "../core/schedule.js";
import type { Period } from "./period.js";

/** Below the first, migration matters. Cohorts that have not reached the second are too far from extinct. */
const REBUILT_FROM = 80;
const NEARLY_EXTINCT = 90;
/** Survivor ratios rest on the deaths of this many years, in this many earlier cohorts. */
const SPAN = 5;
const LOWEST_OPEN_AGE = 99;
/** An open interval's deaths are spread over single ages up to `OLDEST`, each having this share of those before. */
const TAPER = 0.6;
const OLDEST = 125;

/** The people of an age on 1 January of a year. */
type Populations = (age: number, year: number) => number;

/** A year's period with the exposure of its old ages rebuilt. `periodIn` gives any year's as it was registered. */
export function withExtinctCohorts(year: number, years: readonly number[], periodIn: (year: number) => Period): Period {
  const period = periodIn(year);
  const run = usableRun(year, years, periodIn);
  const end = last(run);
  const deaths = new Map(run.map((each) => [each, singleAgeDeaths(periodIn(each).schedule)]));
  const halfOf = (age: number, each: number): number => (deaths.get(each)?.[age] ?? 0) / 2;
  const diedIn = (age: number, each: number): number => halfOf(age, each) + halfOf(age + 1, each);

  const exposureAt = (populations: Populations, age: number, each: number): number =>
    (populations(age, each) + populations(age, each + 1)) / 2;
  const oldest = sequence(NEARLY_EXTINCT, OLDEST);
  const { schedule: latest } = periodIn(end);
  const official = sum(
    latest.counts?.exposure.slice(latest.ages.indexOf(NEARLY_EXTINCT)).map((each) => each || 0) ?? [],
  );
  const excess = (correction: number): number => {
    const populations = populationsOf(diedIn, end, correction);
    return sum(oldest.map((age) => exposureAt(populations, age, end))) - official;
  };
  const correction = findRoot(excess, 0.2, 3, 1e-9);
  if (correction === null)
    throw refusal(`The deaths from age ${NEARLY_EXTINCT} cannot be squared with the exposure of ${end}.`);

  const populations = populationsOf(diedIn, end, correction);
  const { schedule } = period;
  const from = Math.max(REBUILT_FROM, NEARLY_EXTINCT - (end - year));
  const exposure = schedule.ages.map((age, i) => {
    if (age < from) return schedule.counts?.exposure[i] ?? NaN;
    return sum(sequence(age, widthAt(schedule, i) ? age : OLDEST).map((each) => exposureAt(populations, each, year)));
  });
  const message = `The exposure from age ${from} was rebuilt from the deaths up to ${end}, by extinct cohorts and survivor ratios.`;
  return {
    ...period,
    schedule: scheduleFromCounts(schedule, { deaths: schedule.counts?.deaths ?? [], exposure }),
    warnings: [...period.warnings, { code: "EXPOSURE_REBUILT", message }],
  };
}

/**
 * A cohort is its later deaths, and those who outlive the data. Those are its recent deaths times the ratio of survivors
 * to such deaths in the cohorts before it, times a correction for falling mortality.
 */
function populationsOf(diedIn: Populations, end: number, correction: number): Populations {
  const survivors = new Map<number, number>();
  const populations: Populations = (age, year) => {
    let people = survivors.get(age + end + 1 - year) ?? 0;
    for (let later = year; later <= end; later++) people += diedIn(age + later - year, later);
    return people;
  };
  const lags = sequence(1, SPAN);
  const recentDeaths: Populations = (age, year) => sum(lags.map((lag) => diedIn(age - lag, year - lag)));
  for (let age = OLDEST; age >= NEARLY_EXTINCT; age--) {
    const [alive, dead] = [populations, recentDeaths].map((count) => sum(lags.map((lag) => count(age, end + 1 - lag))));
    survivors.set(age, dead > 0 ? (correction * alive * recentDeaths(age, end + 1)) / dead : 0);
  }
  return populations;
}

/** The years around one that follow each other without a gap, and have the counts that the method needs. */
function usableRun(year: number, years: readonly number[], periodIn: (year: number) => Period): number[] {
  const isUsable = (each: number): boolean => {
    if (!years.includes(each)) return false;
    const { ages, end, counts } = periodIn(each).schedule;
    const hasSingleAges = ages.filter((age) => age >= REBUILT_FROM).length === last(ages) - REBUILT_FROM + 1;
    return counts !== null && end === null && last(ages) >= LOWEST_OPEN_AGE && hasSingleAges;
  };
  if (!isUsable(year)) {
    throw refusal(
      `Extinct cohorts need deaths and exposure by single age from ${REBUILT_FROM} to ${LOWEST_OPEN_AGE}+ or beyond, which ${year} lacks.`,
    );
  }
  let [first, end] = [year, year];
  while (isUsable(end + 1)) end++;
  while (end - first + 1 < 2 * SPAN && isUsable(first - 1)) first--;
  if (end - first + 1 >= 2 * SPAN) return sequence(first, end);
  throw refusal(
    `Extinct cohorts need ${2 * SPAN} years of deaths by single age in a row, and there are ${end - first + 1}.`,
  );
}

/** Indexed by age. */
function singleAgeDeaths({ ages, counts }: Schedule): number[] {
  const open = last(ages);
  return sequence(0, OLDEST).map((age) => {
    const deaths = counts?.deaths[ages.indexOf(Math.min(age, open))] || 0;
    return age < open ? deaths : deaths * (1 - TAPER) * TAPER ** (age - open);
  });
}

function refusal(message: string): Problem {
  return new Problem("INCOMPLETE_DATA", `${message} Use oldAgeExposure REGISTERED.`, {
    field: ["options", "oldAgeExposure"],
  });
}
