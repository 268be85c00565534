import chiSquareQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import { invalid, Problem, type Warning } from "../../common/problem.js";
import { checkRange, describeRange, inRange, type Range } from "../../common/range.js";
import { distinctSorted, last, sum } from "../../numerics/arrays.js";
import type { Interval } from "../../numerics/intervals.js";
import { type AgeGrid, ageLabel, describeAges, sumInto } from "../core/ages.js";
import { regroupCounts } from "../core/regroup.js";
import { addSchedules, type Schedule } from "../core/schedule.js";
import { describeSex, type Sex } from "../core/sex.js";
import { type AgeStandard, standardFrom, weightFrom } from "../core/standards.js";
import type { Conventions } from "../life-table/conventions.js";
import { Dataset } from "./dataset.js";
import type { ObservedMortality } from "./observed.js";
import { exposureOrSum } from "./period.js";
import { throughOldAge, withStationaryCounts } from "./through-old-age.js";

export interface StandardisedRate {
  /** Deaths per person-year. */
  readonly value: number;
  /** Null without counts. */
  readonly sampling: { readonly variance: number; readonly largestWeight: number } | null;
  readonly warnings: readonly Warning[];
}

const OLDEST_GROUP = 90;

/**
 * A year's standardised rate. Its oldest ages are first carried on, as in its life table, to reach the standard's.
 * `partOf` picks a cause's deaths from those.
 */
export function standardisedRateOf(
  observed: ObservedMortality,
  year: number,
  conventions: Conventions,
  standard: AgeStandard,
  ages?: Range,
  partOf = (all: Schedule): Schedule => all,
): StandardisedRate {
  const period = observed.period(year, conventions);
  const bounds = distinctSorted([...standard.ages, ages?.from ?? 0, (ages?.to ?? -1) + 1]);
  const needed = bounds.filter((age) => age <= (ages?.to ?? Infinity) + 1);
  const whole = throughOldAge(period.schedule, needed, ages?.to ?? Infinity, () =>
    observed.closureContext(year, conventions).growthFrom(last(period.schedule.ages)),
  );
  const rate = standardisedRate(partOf(whole.schedule), standard, ages);
  return { ...rate, warnings: [...period.warnings, ...whole.warnings, ...rate.warnings] };
}

/** The death rate that a population with the standard's ages would have, over exactly the ages asked for. */
export function standardisedRate(schedule: Schedule, standard: AgeStandard, ages?: Range): StandardisedRate {
  checkRange(ages, "ages");
  const grid = groupsOf(schedule, standard, ages);
  const counted = schedule.counts ? schedule : withStationaryCounts(schedule);
  const cuts = distinctSorted([...counted.ages, grid.ages[0], grid.end ?? grid.ages[0]]).filter(
    (age) => age !== counted.end,
  );
  const cut = cuts.length > counted.ages.length ? regroupCounts(counted, cuts) : { schedule: counted, warnings: [] };
  const grouped = addSchedules([cut.schedule], grid);
  const gap = grouped ? grouped.mx.findIndex(Number.isNaN) : 0;
  if (!grouped?.counts || gap >= 0) {
    throw new Problem("MISSING_RATE", `Age ${ageLabel(grid, gap)} has no death rate. Pool years, or narrow ages.`);
  }
  const { deaths, exposure } = grouped.counts;
  const people = grid.ages.map(
    (age, i) => weightFrom(standard, age) - weightFrom(standard, grid.ages[i + 1] ?? grid.end ?? Infinity),
  );
  if (!(sum(people) > 0)) throw invalid("The standard has nobody at these ages.", "ages");
  const weights = people.map((count, i) => count / sum(people) / exposure[i]);
  const variance = sum(weights.map((weight, i) => weight ** 2 * deaths[i]));

  const wanted = 1 + standard.ages.filter((age) => age > (ages?.from ?? 0) && inRange(age, ages)).length;
  const isWhole =
    grid.ages.length >= wanted &&
    grid.ages[0] <= (ages?.from ?? 0) &&
    (grid.end ?? Infinity) === (ages?.to ?? Infinity) + 1;
  const message = `The data gives ${grid.ages.length} of the standard's ${wanted} age groups (${describeAges(grid)}), so the rate is not strictly comparable with others.`;
  return {
    value: sum(weights.map((weight, i) => weight * deaths[i])),
    sampling: schedule.counts && { variance, largestWeight: Math.max(...weights) },
    warnings: isWhole ? cut.warnings : [...cut.warnings, { code: "STANDARD_REGROUPED", message }],
  };
}

/** Fay and Feuer's (1997) gamma interval, which holds for few deaths too. */
export function standardisedInterval({ value, sampling }: StandardisedRate, level: number): Interval | null {
  if (!sampling) return null;
  const { variance, largestWeight } = sampling;
  const quantile = (probability: number, mean: number, spread: number): number =>
    mean > 0 ? (spread / (2 * mean)) * chiSquareQuantile(probability, (2 * mean ** 2) / spread) : 0;
  return {
    lower: quantile((1 - level) / 2, value, variance),
    upper: quantile((1 + level) / 2, value + largestWeight, variance + largestWeight ** 2),
  };
}

/** The range's own ends, as far as the data reaches, and between them the bounds that the data shares with the standard. */
function groupsOf(schedule: Schedule, standard: AgeGrid, ages: Range = {}): AgeGrid {
  // Top groups in which nobody lived join the one below them.
  const lived = schedule.ages.findLast((_, i) => schedule.counts?.exposure[i] !== 0) ?? 0;
  const from = Math.max(ages.from ?? 0, schedule.ages[0]);
  const until = Math.min((ages.to ?? Infinity) + 1, schedule.end ?? Infinity);
  if (from >= until || (schedule.end === null && from > lived)) {
    const message = `Of ages ${describeRange(ages)}, the data (${describeAges(schedule)}) shares no group with the standard.`;
    throw new Problem("AGE_OUT_OF_RANGE", message, { field: ["ages"] });
  }
  const isOpen = schedule.end === null && until > lived;
  const inner = standard.ages.filter(
    (age) => age > from && age < until && schedule.ages.includes(age) && (!isOpen || age <= lived),
  );
  return { ages: [from, ...inner], end: isOpen ? null : until };
}

/** A population's own ages in a year, as a standard. */
export function standardOfPeople(data: Dataset, sex: Sex, year: number): AgeStandard {
  const people = exposureOrSum(data, sex, year);
  if (!people)
    throw new Problem("NO_DATA", `${data.code} has no ${describeSex(sex)} exposure or population for ${year}.`);
  // Single ages would pass their noise on to the rate, and its top ages may be empty.
  const ages = people.ages.filter((age, i) => i === 0 || ((age === 1 || age % 5 === 0) && age <= OLDEST_GROUP));
  // A standard's last group is open, so counts that stop early are followed by an empty one.
  if (people.end !== null && people.end <= OLDEST_GROUP) ages.push(people.end);
  return standardFrom(
    ages,
    sumInto(
      people.values.map((count) => count || 0),
      people,
      { ages, end: null },
    ),
  );
}
