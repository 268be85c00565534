import chiSquareQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import { Problem, type Warning } from "../../common/problem.js";
import { checkRange, describeRange, inRange, type Range } from "../../common/range.js";
import { last, sequence, sum } from "../../numerics/arrays.js";
import type { Interval } from "../../numerics/intervals.js";
import { type AgeGrid, ageLabel, commonGrid, describeAges, sliceGrid, sumInto, widthAt } from "../core/ages.js";
import { addSchedules, type Schedule, scheduleFromCounts } from "../core/schedule.js";

export type StandardPopulation = "WHO_2000" | "EUROPE_2013";

export interface StandardisedRate {
  /** Deaths per person-year. */
  readonly value: number;
  /** Null without counts. */
  readonly sampling: { readonly variance: number; readonly largestWeight: number } | null;
  readonly warnings: readonly Warning[];
}

const STANDARDS: Readonly<Record<StandardPopulation, AgeGrid & { readonly weights: readonly number[] }>> = {
  // Ahmad and others (2001), as the US National Cancer Institute's SEER programme tabulates it.
  WHO_2000: {
    ages: [0, 1, ...sequence(5, 85, 5)],
    end: null,
    weights: [
      17917, 70652, 86870, 85970, 84670, 82171, 79272, 76073, 71475, 65877, 60379, 53681, 45484, 37187, 29590, 22092,
      15195, 9097, 6348,
    ],
  },
  // Eurostat (2013), with one group under 5 and one from 90.
  EUROPE_2013: {
    ages: sequence(0, 90, 5),
    end: null,
    weights: [
      5000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500, 6000, 5500, 5000, 4000, 2500, 1500, 1000,
    ],
  },
};

/** The death rate that a population with the standard's ages would have, over the groups that start in `ages`. */
export function standardisedRate(schedule: Schedule, name: StandardPopulation, ages?: Range): StandardisedRate {
  checkRange(ages, "ages");
  const standard = STANDARDS[name];
  const grid = groupsOf(schedule, standard, ages);
  const grouped = addSchedules([schedule.counts ? schedule : withStationaryCounts(schedule)], grid);
  const gap = grouped ? grouped.mx.findIndex(Number.isNaN) : 0;
  if (!grouped?.counts || gap >= 0) {
    throw new Problem("MISSING_RATE", `Age ${ageLabel(grid, gap)} has no death rate. Pool years, or narrow ages.`);
  }
  const { deaths, exposure } = grouped.counts;
  const people = sumInto(standard.weights, standard, grid);
  const weights = people.map((count, i) => count / sum(people) / exposure[i]);
  const variance = sum(weights.map((weight, i) => weight ** 2 * deaths[i]));

  const wanted = standard.ages.filter((age) => inRange(age, ages)).length;
  const message = `The data gives ${grid.ages.length} of the standard's ${wanted} age groups (${describeAges(grid)}), so the rate is not strictly comparable with others.`;
  return {
    value: sum(weights.map((weight, i) => weight * deaths[i])),
    sampling: schedule.counts && { variance, largestWeight: Math.max(...weights) },
    warnings: grid.ages.length < wanted ? [{ code: "STANDARD_REGROUPED", message }] : [],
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

function groupsOf(schedule: Schedule, standard: AgeGrid, ages?: Range): AgeGrid {
  // Top groups in which nobody lived join the one below them.
  const lived = schedule.ages.findLast((_, i) => schedule.counts?.exposure[i] !== 0) ?? 0;
  const peopled = schedule.end === null ? { ages: schedule.ages.filter((age) => age <= lived), end: null } : schedule;
  const shared = commonGrid([peopled, standard]);
  const selected = shared?.ages.filter((age) => inRange(age, ages)) ?? [];
  if (!shared || selected.length === 0) {
    const message = `Of ages ${describeRange(ages)}, the data (${describeAges(schedule)}) shares no group with the standard.`;
    throw new Problem("AGE_OUT_OF_RANGE", message, { field: ["ages"] });
  }
  return sliceGrid(shared, shared.ages.indexOf(selected[0]), shared.ages.indexOf(last(selected)) + 1);
}

/** Rates alone are added up with the weights of the population that they would produce. */
function withStationaryCounts(schedule: Schedule): Schedule {
  let alive = 1;
  const exposure = schedule.mx.map((rate, i) => {
    const width = widthAt(schedule, i) ?? 1;
    const entering = alive;
    alive *= Math.exp(-width * (rate || 0));
    return rate >= 0 ? (width * (entering + alive)) / 2 : 0;
  });
  return scheduleFromCounts(schedule, { exposure, deaths: exposure.map((years, i) => years * schedule.mx[i]) });
}
