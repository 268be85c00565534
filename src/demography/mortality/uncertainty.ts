import { attempt, orNull } from "../../common/problem.js";
import { type Statistic, sampleStatistic } from "../../numerics/statistics.js";
import type { Conventions } from "../life-table/conventions.js";
import { cohortPaths } from "./cohort-paths.js";
import type { Mortality } from "./mortality.js";
import { centralValues, measureOf, type Quantity, samplingIntervalOf } from "./quantity.js";

export interface Side {
  readonly mortality: Mortality;
  readonly conventions: Conventions;
}

/** A statistic of one side's quantity or, with a baseline, of their difference path by path. Sides go by position. */
export interface Question {
  readonly side: number;
  readonly baseline?: number;
  readonly statistic: Statistic;
}

/**
 * For each question, its answer in each year, or null. The sides go through the years together, so that those over one
 * forecast share its simulated tables.
 */
export function answerQuestions(
  sides: readonly Side[],
  questions: readonly Question[],
  quantity: Quantity,
  years: readonly number[],
): (number[] | null)[][] {
  const measure = measureOf(quantity);
  const cohorts =
    quantity.basis === "COHORT" &&
    sides.map(({ mortality, conventions }) => cohortPaths(mortality, { quantity, years, conventions }));

  const byYear = years.map((year, t) => {
    const samples = sides.map(({ mortality, conventions }, i) =>
      notBelowZero(cohorts ? cohorts[i][t] : orNull(attempt(() => mortality.simulate(year, conventions, measure)))),
    );
    // Against simulated paths, an observed figure counts as known.
    const sampleOrValue = (side: number): Float64Array | number | null =>
      samples[side] ?? observedValue(sides[side], quantity, year);
    return questions.map(({ side, baseline, statistic }) => {
      const sample =
        baseline === undefined
          ? samples[side]
          : (samples[side] ?? samples[baseline]) && difference(sampleOrValue(side), sampleOrValue(baseline));
      if (sample) return sampleStatistic(sample, statistic);
      return baseline === undefined && !cohorts ? samplingError(sides[side], quantity, year, statistic) : null;
    });
  });
  return questions.map((_, q) => byYear.map((answers) => answers[q]));
}

/** Clips a sample at zero. No quantity is negative, but on extreme paths the surrogate can be. */
function notBelowZero(sample: Float64Array | null): Float64Array | null {
  if (!sample) return null;
  for (let path = 0; path < sample.length; path++) if (sample[path] < 0) sample[path] = 0;
  return sample;
}

function observedValue({ mortality, conventions }: Side, quantity: Quantity, year: number): number | null {
  return orNull(attempt(() => centralValues(mortality, { quantity, years: [year], conventions })[0]));
}

/** The difference on each path that both sides have. */
function difference(own: Float64Array | number | null, baseline: Float64Array | number | null): Float64Array | null {
  if (own === null || baseline === null) return null;
  if (typeof own === "number") return typeof baseline === "number" ? null : baseline.map((value) => own - value);
  if (typeof baseline === "number") return own.map((value) => value - baseline);
  const gaps = own.slice(0, baseline.length);
  for (let path = 0; path < gaps.length; path++) gaps[path] -= baseline[path];
  return gaps;
}

function samplingError(side: Side, quantity: Quantity, year: number, statistic: Statistic): number[] | null {
  if (statistic.kind !== "INTERVAL") return null;
  const interval = orNull(
    attempt(() => samplingIntervalOf(quantity, side.mortality.lifeTable(year, side.conventions), statistic.level)),
  );
  return interval && [interval.lower, interval.upper];
}
