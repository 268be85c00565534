import chiSquareQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import { Problem, type Warning } from "../../common/problem.js";
import { checkRange, describeRange, inRange, type Range } from "../../common/range.js";
import { clamp, distinctSorted, last, sequence, sum } from "../../numerics/arrays.js";
import type { Interval } from "../../numerics/intervals.js";
import { type AgeGrid, ageLabel, describeAges } from "../core/ages.js";
import { regroupCounts } from "../core/regroup.js";
import { addSchedules, type Schedule } from "../core/schedule.js";
import type { Conventions } from "../life-table/conventions.js";
import type { ObservedMortality } from "./observed.js";
import { throughOldAge, withStationaryCounts } from "./through-old-age.js";

export type StandardPopulation = "WHO_2000" | "EUROPE_2013";

export interface StandardisedRate {
  /** Deaths per person-year. */
  readonly value: number;
  /** Null without counts. */
  readonly sampling: { readonly variance: number; readonly largestWeight: number } | null;
  readonly warnings: readonly Warning[];
}

interface Standard extends AgeGrid {
  readonly weights: readonly number[];
  /** The share of its open group that is five years older or more, as in its publisher's longer form. */
  readonly fiveYearsOlder: number;
}

const STANDARDS: Readonly<Record<StandardPopulation, Standard>> = {
  // Ahmad and others (2001), as the US National Cancer Institute's SEER programme tabulates it.
  WHO_2000: {
    fiveYearsOlder: 0.3,
    ages: [0, 1, ...sequence(5, 85, 5)],
    end: null,
    weights: [
      17917, 70652, 86870, 85970, 84670, 82171, 79272, 76073, 71475, 65877, 60379, 53681, 45484, 37187, 29590, 22092,
      15195, 9097, 6348,
    ],
  },
  // Eurostat (2013), with one group under 5 and one from 90.
  EUROPE_2013: {
    fiveYearsOlder: 0.2,
    ages: sequence(0, 90, 5),
    end: null,
    weights: [
      5000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500, 6000, 5500, 5000, 4000, 2500, 1500, 1000,
    ],
  },
};

/** A year's standardised rate. Its oldest ages are first carried on, as in its life table, to reach the standard's. */
export function standardisedRateOf(
  observed: ObservedMortality,
  year: number,
  conventions: Conventions,
  name: StandardPopulation,
  ages?: Range,
): StandardisedRate {
  const period = observed.period(year, conventions);
  const bounds = distinctSorted([...STANDARDS[name].ages, ages?.from ?? 0, (ages?.to ?? -1) + 1]);
  const needed = bounds.filter((age) => age <= (ages?.to ?? Infinity) + 1);
  const whole = throughOldAge(period.schedule, needed, ages?.to ?? Infinity, () =>
    observed.closureContext(year, conventions).growthFrom(last(period.schedule.ages)),
  );
  const rate = standardisedRate(whole.schedule, name, ages);
  return { ...rate, warnings: [...period.warnings, ...whole.warnings, ...rate.warnings] };
}

/** The death rate that a population with the standard's ages would have, over exactly the ages asked for. */
export function standardisedRate(schedule: Schedule, name: StandardPopulation, ages?: Range): StandardisedRate {
  checkRange(ages, "ages");
  const standard = STANDARDS[name];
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

/** The standard's people from an exact age on. They are spread evenly within a closed group. */
function weightFrom({ ages, weights, fiveYearsOlder }: Standard, age: number): number {
  if (age >= last(ages)) return last(weights) * fiveYearsOlder ** ((age - last(ages)) / 5);
  return sum(
    weights.map(
      (weight, i) => weight * (i === ages.length - 1 ? 1 : clamp((ages[i + 1] - age) / (ages[i + 1] - ages[i]), 0, 1)),
    ),
  );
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
