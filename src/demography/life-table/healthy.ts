// Sullivan's (1971) method: the years of a life table that are lived in good health.

import { invalid } from "../../common/problem.js";
import { differences, last, sum } from "../../numerics/arrays.js";
import { type Interval, skewedInterval } from "../../numerics/intervals.js";
import { checkAges } from "../core/ages.js";
import { survivalBetween } from "./probabilities.js";
import { lifeExpectancyError, possibleLimits } from "./sampling-error.js";
import { checkCovers, lifeExpectancyAt } from "./survival.js";
import type { LifeTable } from "./table.js";

/** The shares in ill health, by age interval. The last is open. */
export interface Prevalence {
  readonly ages: readonly number[];
  readonly values: readonly number[];
  /** The people surveyed in each interval. */
  readonly sampleSizes?: readonly number[];
}

export function healthyLifeExpectancy(table: LifeTable, age: number, prevalence: Prevalence): number {
  return sum(yearsIn(table, age, prevalence).map((years, g) => years * (1 - prevalence.values[g])));
}

/** From the variance of the deaths, and of the survey where its sizes are given. Null with neither. */
export function healthyInterval(table: LifeTable, age: number, prevalence: Prevalence, level: number): Interval | null {
  const { ages, values, sampleSizes } = prevalence;
  const value = healthyLifeExpectancy(table, age, prevalence);
  const ofSurvey =
    sampleSizes &&
    sum(yearsIn(table, age, prevalence).map((years, g) => (years ** 2 * values[g] * (1 - values[g])) / sampleSizes[g]));
  // A death costs its healthy years only, so each interval's loss is scaled by their share from there on.
  const ofDeaths = lifeExpectancyError(table, age, (from) => {
    const start = Math.max(from, ages[0]);
    return healthyLifeExpectancy(table, start, prevalence) / lifeExpectancyAt(table, start);
  });
  if (ofSurvey === undefined && ofDeaths === null) return null;
  const error = Math.sqrt((ofSurvey ?? 0) + (ofDeaths?.error ?? 0) ** 2);
  // The survey's error has no skew, and dilutes that of the deaths.
  const skew = ofDeaths?.error ? (ofDeaths.skew ?? 0) * (ofDeaths.error / error) ** 3 : 0;
  return possibleLimits(skewedInterval(value, { error, skew }, level), value, age);
}

export function checkPrevalence({ ages, values, sampleSizes }: Prevalence, age: number): void {
  checkAges(ages, "ages");
  if (values.length !== ages.length || !values.every((share) => share >= 0 && share <= 1)) {
    throw invalid(`Give a share from 0 to 1 for each of the ${ages.length} ages, so 12% is 0.12.`, "values");
  }
  if (sampleSizes && !(sampleSizes.length === ages.length && sampleSizes.every((size) => size >= 1))) {
    throw invalid(`Give a size of 1 or more for each of the ${ages.length} ages.`, "sampleSizes");
  }
  if (ages[0] > age)
    throw invalid(`The prevalence starts at age ${ages[0]}, after ${age}. Add the younger ages, or raise age.`, "ages");
}

/** The years that someone of an age can expect to live in each of the prevalence's intervals. */
function yearsIn(table: LifeTable, age: number, { ages }: Prevalence): number[] {
  checkCovers(table, age);
  const beyond = (later: number): number => {
    if (later <= age) return lifeExpectancyAt(table, age);
    return later === Infinity
      ? 0
      : survivalBetween(table, age, later) * lifeExpectancyAt(table, Math.min(later, last(table.ages)));
  };
  return differences([...ages, Infinity].map(beyond)).map((fall) => -fall);
}
