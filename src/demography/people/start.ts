import { Problem, type Warning } from "../../common/problem.js";
import { last, sequence, sum } from "../../numerics/arrays.js";
import { monotoneCubic } from "../../numerics/monotone.js";
import { intervalHolding } from "../core/ages.js";
import type { Series } from "../core/series.js";
import { describeSex, type Sex } from "../core/sex.js";
import { RISING_FROM } from "../life-table/closure/completion.js";
import { HIGH_OPEN_AGE } from "../life-table/closure/open-interval.js";
import type { Conventions } from "../life-table/conventions.js";
import { onSingleAges } from "../life-table/single-ages.js";
import { LAST_SINGLE_AGE } from "../life-table/standard-curve.js";
import type { LifeTable } from "../life-table/table.js";
import { singleAgeRates } from "../mortality/single-age-paths.js";
import { type Derived, withUnknownAgesSpread } from "../observed/counts.js";
import { ObservedMortality } from "../observed/observed.js";
import { exposureOrSum } from "../observed/period.js";
import { liveOneYear } from "./one-year.js";

/** The people by single age, from 0 to 110+, on 1 January of a year. */
export interface StartingPopulation {
  readonly people: Float64Array;
  readonly description: string;
  readonly warnings: readonly Warning[];
}

export function startingPopulation(
  observed: ObservedMortality,
  year: number,
  conventions: Conventions,
): StartingPopulation {
  const { data, sex } = observed;
  const countOf = (each: Sex): Series | undefined =>
    data.find(each, year, "POPULATION", "YEAR_START") ?? data.find(each, year - 1, "POPULATION", "YEAR_END");
  const counts = sex !== "TOTAL" || countOf(sex) ? [countOf(sex)] : [countOf("FEMALE"), countOf("MALE")];
  const known = observed.years.findLast((each) => each < year) ?? observed.years.at(0) ?? year;
  const split = (parts: readonly Derived[], description: string): StartingPopulation => {
    const table = observed.lifeTable(known, conventions);
    const each = parts.map((part) => bySingleAge(part, table));
    const message =
      "The population's age groups were split into single ages along a smooth curve, and its open one as in the life table.";
    const isGrouped = parts.some(({ ages }) => ages.length < HIGH_OPEN_AGE);
    return {
      people: each[0].map((_, x) => sum(each.map((own) => own[x]))),
      description,
      warnings: isGrouped ? [{ code: "AGES_SPLIT", message }] : [],
    };
  };
  if (counts.every((count) => count !== undefined))
    return split(counts.map(withUnknownAgesSpread), `the population counted at the start of ${year}`);

  const [before, during] = [year - 1, year].map((each) => exposureOrSum(data, sex, each));
  if (before) {
    const start = split([before], `the mean population of ${year - 1}, carried on for half a year`);
    const { central, a0 } = singleAgeRates(observed, known, conventions, false);
    // Halfway to the next mid-year. Those born meanwhile are taken to be as many as before.
    const next = start.people.slice();
    liveOneYear(next, central, a0, 0, new Float64Array(next.length));
    return { ...start, people: start.people.map((people, x) => (next[x] > 0 ? (people + next[x]) / 2 : people)) };
  }
  if (during) return split([during], `the mean population of ${year}`);
  const message = `${data.code} has no ${describeSex(sex)} population at the start of ${year}, nor exposure for that year or the one before. Import one, or start in another year.`;
  throw new Problem("COUNTS_NEEDED", message, { field: ["from"] });
}

function bySingleAge({ ages, end, values }: Derived, table: LifeTable): Float64Array {
  const people = new Float64Array(LAST_SINGLE_AGE + 1);
  const add = (age: number, count: number): void => {
    people[Math.min(age, LAST_SINGLE_AGE)] += count;
  };
  const missing = values.findIndex((count, i) => Number.isNaN(count) && ages[i] < HIGH_OPEN_AGE);
  if (missing >= 0) throw new Problem("INCOMPLETE_DATA", `The population has no count at age ${ages[missing]}.`);
  if (end === null && last(ages) < RISING_FROM.lowest) {
    throw new Problem(
      "INCOMPLETE_DATA",
      `The population is one group from age ${last(ages)}, so its old people cannot be told apart.`,
    );
  }
  const bounds = end === null ? ages : [...ages, end];
  let total = 0;
  const younger = monotoneCubic(
    bounds,
    bounds.map((_, i) => (total += i > 0 ? values[i - 1] || 0 : 0)),
  );
  for (let age = ages[0]; age < last(bounds); age++) add(age, younger(age + 1) - younger(age));
  if (end !== null) return people;

  const single = onSingleAges(table);
  const { growth = 0 } = table.method.closure;
  const older = sequence(Math.min(last(ages), LAST_SINGLE_AGE), LAST_SINGLE_AGE);
  const weights = older.map(
    (age, k) => single.Lx[intervalHolding(single, age)] * Math.exp(-growth * k) + Number.MIN_VALUE,
  );
  for (const [k, age] of older.entries()) add(age, (last(values) || 0) * (weights[k] / sum(weights)));
  return people;
}
