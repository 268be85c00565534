// The cohort-component method: Preston, Heuveline and Guillot (2001), chapter 6.

import { checkBetween } from "../../common/limits.js";
import { invalid, within } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import { last, sequence } from "../../numerics/arrays.js";
import { type AgeValues, checkAgeValues } from "../causes/valuation.js";
import { LAST_SINGLE_AGE } from "../life-table/standard-curve.js";
import type { Mortality } from "../mortality/mortality.js";
import { type PathSeries, singleAgeRates } from "../mortality/single-age-paths.js";
import type { Side } from "../mortality/uncertainty.js";
import { selectYears } from "../mortality/years.js";
import { ObservedMortality } from "../observed/observed.js";
import { liveOneYear } from "./one-year.js";
import { type StartingPopulation, startingPopulation } from "./start.js";

export interface ProjectionSpec {
  readonly from?: number;
  readonly to?: number;
  /** Of this sex, in each year. */
  readonly births?: number;
  /** The yearly number in each age interval. */
  readonly netMigration?: AgeValues;
}

export interface ResolvedProjectionSpec extends ProjectionSpec {
  readonly from: number;
  readonly to: number;
}

/** A total over some ages, in each year. */
export interface ProjectedFigure {
  /** `PEOPLE` are those at the year's end. */
  readonly of: "PEOPLE" | "DEATHS" | "PERSON_YEARS";
  readonly ages?: Range;
  /** What each age counts for, by year: a cause's share of its deaths. */
  readonly shares?: readonly (readonly number[])[];
  /** What the total is multiplied by, by year. */
  readonly factors?: readonly number[];
  readonly cumulative?: boolean;
}

export interface ProjectedSide extends Side {
  readonly observed: ObservedMortality;
}

/** The central projection by single age, with a row for each year. */
export interface ProjectedAges extends Omit<StartingPopulation, "people"> {
  readonly start: readonly number[];
  readonly people: readonly (readonly number[])[];
  readonly deaths: readonly (readonly number[])[];
}

export interface Pension {
  readonly age: number;
  readonly benefit: number;
  readonly indexation?: number;
  readonly interest?: number;
}

/** The migrants of an open interval are spread over this many years of age. */
const OPEN_WIDTH = 5;

/** By default it runs through a forecast's years, or through the last observed one. */
export function resolveProjection(
  mortality: Mortality,
  hasForecast: boolean,
  spec: ProjectionSpec,
): ResolvedProjectionSpec {
  const years = selectYears(mortality);
  const { from = hasForecast ? years[0] : last(years), to = last(years), births, netMigration } = spec;
  checkBetween(from, [mortality.allYears[0], last(years)], "from");
  checkBetween(to, [from, last(years)], "to");
  checkBetween(births, [0, 1e10], "births");
  if (netMigration) within(["netMigration"], () => checkAgeValues(netMigration));
  return { ...spec, from, to };
}

/** A pension's outlay in each year, or the running total of its present values on 1 January of the first. */
export function pensionFigure(
  { age, benefit, indexation = 0, interest = 0 }: Pension,
  years: number,
  isDiscounted: boolean,
): ProjectedFigure {
  checkBetween(age, [0, LAST_SINGLE_AGE], "age");
  checkBetween(benefit, [0, 1e15], "benefit");
  for (const [name, rate] of Object.entries({ indexation, interest })) checkBetween(rate, [-0.2, 1], name);
  const factors = sequence(0, years - 1).map(
    (t) => benefit * (1 + indexation) ** t * (isDiscounted ? (1 + interest) ** -(t + 0.5) : 1),
  );
  return { of: "PERSON_YEARS", ages: { from: age }, factors, cumulative: isDiscounted };
}

export function projectAges(side: ProjectedSide, spec: ResolvedProjectionSpec): ProjectedAges {
  const [people, deaths]: number[][][] = [[], []];
  const start = project(side, spec, false, ({ after, dead }) => {
    people.push([...after]);
    deaths.push([...dead]);
  });
  return { ...start, start: [...start.people], people, deaths };
}

/** Some figures of one projection, which is the costly part. */
export function projectFigures(
  side: ProjectedSide,
  spec: ResolvedProjectionSpec,
  figures: readonly ProjectedFigure[],
  withPaths: boolean,
): PathSeries[] {
  // By figure and year, the central value and then each path's.
  const totals = figures.map(() => sequence(spec.from, spec.to).map((): number[] => []));
  project(side, spec, withPaths, ({ t, path, before, after, dead }) => {
    figures.forEach(({ of, ages, shares, factors, cumulative }, f) => {
      const [first, second] = of === "DEATHS" ? [dead, dead] : [of === "PEOPLE" ? after : before, after];
      let total = 0;
      for (let x = Math.max(0, ages?.from ?? 0); x <= Math.min(ages?.to ?? Infinity, LAST_SINGLE_AGE); x++) {
        total += ((shares?.[t][x] ?? 1) * (first[x] + second[x])) / 2;
      }
      const earlier = cumulative && t > 0 ? (totals[f][t - 1][path] ?? totals[f][t - 1][0]) : 0;
      totals[f][t][path] = earlier + (factors?.[t] ?? 1) * total;
    });
  });
  return totals.map((byYear) => ({
    values: byYear.map(([central]) => central),
    samples: byYear.map((own) => (own.length > 1 ? Float64Array.from(own.slice(1)) : null)),
  }));
}

interface YearLived {
  readonly t: number;
  /** 0 is the central projection. */
  readonly path: number;
  readonly before: Float64Array;
  readonly after: Float64Array;
  readonly dead: Float64Array;
}

function project(
  side: ProjectedSide,
  spec: ResolvedProjectionSpec,
  withPaths: boolean,
  see: (year: YearLived) => void,
): StartingPopulation {
  const { mortality, conventions } = side;
  const start = coveredPopulation(side, spec);
  const migrants = spec.netMigration && migrantsByAge(spec.netMigration);
  const [before, dead] = [start.people.slice(), start.people.slice()];
  const populations = [start.people.slice()];
  for (let year = spec.from; year <= spec.to; year++) {
    const { central, paths, a0, firstAge } = singleAgeRates(mortality, year, conventions, withPaths);
    if (firstAge > 0 && spec.births !== undefined)
      throw invalid(`The rates start at age ${firstAge}, so births cannot be carried forward.`, "births");
    // Paths part from the central projection in the first simulated year.
    while (populations.length <= paths.length) populations.push(populations[0].slice());
    populations.forEach((people, path) => {
      if (firstAge > 0) people.fill(0, 0, firstAge);
      before.set(people);
      liveOneYear(people, paths[path - 1] ?? central, a0, spec.births ?? 0, dead);
      if (migrants) for (let x = firstAge; x < people.length; x++) people[x] = Math.max(0, people[x] + migrants[x]);
      see({ t: year - spec.from, path, before, after: people, dead });
    });
  }
  return start;
}

/** The starting population, less those who would be younger than some year's rates, as under a model of old ages. */
function coveredPopulation(
  { mortality, observed, conventions }: ProjectedSide,
  { from, to }: ResolvedProjectionSpec,
): StartingPopulation {
  const start = startingPopulation(observed, from, conventions);
  const youngest = Math.max(...sequence(from, to).map((year, t) => mortality.lifeTable(year, conventions).ages[0] - t));
  if (youngest === 0) return start;
  const description = `${start.description}, at ages ${youngest} and over, since the rates do not cover younger people`;
  return { ...start, people: start.people.fill(0, 0, youngest), description };
}

function migrantsByAge({ ages, values }: AgeValues): Float64Array {
  const migrants = new Float64Array(LAST_SINGLE_AGE + 1);
  ages.forEach((from, i) => {
    const until = ages.at(i + 1) ?? from + OPEN_WIDTH;
    for (let age = from; age < until; age++) migrants[Math.min(age, LAST_SINGLE_AGE)] += values[i] / (until - from);
  });
  return migrants;
}
