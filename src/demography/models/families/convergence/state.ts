import { clamp, dot, last, sum } from "../../../../numerics/arrays.js";
import type { AgeGrid } from "../../../core/ages.js";
import type { Sex } from "../../../core/sex.js";
import type { ResolvedModelSpec } from "../../model.js";
import { standardImprovement } from "../../standard-schedule.js";
import { cohortImprovements } from "../improvement-rates/cohorts.js";
import { ageKernel, type Experience, type Rows } from "../improvement-rates/experience.js";
import { jumpOffRates } from "../improvement-rates/jump-off.js";
import { estimateTrends } from "../improvement-rates/trends.js";
import { sensitivitiesOf } from "../improvement-rates/uncertainty.js";
import { byYearsLost, levelsOf, roughnessOf } from "./levels.js";
import { shockChances } from "./shocks.js";

/** All that a population's own past says of its future. Arrays are by age, and rates are logarithms. */
export interface OriginState {
  readonly grid: AgeGrid;
  readonly sex: Sex;
  readonly origin: number;
  /** By year. */
  readonly shockChances: readonly number[];
  /** The rates of the origin, without its noise and as if there had been no shock. */
  readonly start: readonly number[];
  /** What a shock at the origin adds to them, and the part of that which may outlast the year. */
  readonly excess: readonly number[];
  readonly lingering: readonly number[];
  /** How far the origin's own deaths stand above the smoothed rates. */
  readonly residual: readonly number[];
  /** The recent yearly improvement less the standard one. */
  readonly lead: readonly number[];
  /** The data's mean weight in that improvement: about 0.65 for a country, less for a short or sparse series. */
  readonly credibility: number;
  readonly converged: boolean;
  readonly byCohort: readonly number[];
  readonly roughness: number;
  readonly exposure: readonly number[];
}

/** In years of age, of the kernels that smooth a shock's excess and the residual. */
const BANDWIDTHS = { excess: 6, residual: 15 };
/** A residual is halved where it rests on this many deaths. */
const RESIDUAL_SHRINKAGE = 1500;
/** An excess among children from `from` to `to`, in the log, marks a shock more and more surely as a disaster. */
const DISASTER = { ages: { from: 1, below: 15 }, from: 0.1, to: 0.3 };
/** No more of an excess than this lingers. Russia's in 1994 was about as large, at its worst ages. */
const MOST_LINGERING = 0.6;

export function originStateOf(
  own: Experience,
  otherSex: Experience | null,
  sex: Sex,
  { years, completedFrom }: Pick<ResolvedModelSpec, "years" | "completedFrom">,
): OriginState {
  const { grid } = own;
  const sexes = otherSex ? [own, otherSex] : [own];
  const chances = shockChances(sexes, years);
  const shares = chances.map((chance) => 1 - chance);
  // A last year has great leverage on a slope, so a doubtful one counts for less there than in the level.
  const [calm, calmOther = null] = sexes.map((each) => weighted(each, (t) => shares[t] ** 2));
  const trends = estimateTrends(calm, calmOther, completedFrom);
  const start = jumpOffRates(own, trends.current, shares);
  const withShock = last(chances) > 0 ? jumpOffRates(own, trends.current, shares.with(-1, 1)) : start;
  const excess = withShock.map((rate, x) => rate - start[x]);
  const lingers = 1 - disasterShare(sexes, shares);

  const [deaths, exposure] = [own.deaths, own.exposure].map((rows) => rows.map((row) => row[row.length - 1]));
  const expected = exposure.map((personYears, x) => personYears * Math.exp(withShock[x]));
  const standard = standardImprovement(grid);
  const levels = levelsOf([own], years)(byYearsLost);
  return {
    grid,
    sex,
    origin: last(years),
    shockChances: chances,
    start,
    excess,
    lingering: smoothed(grid, excess, BANDWIDTHS.excess).map((each) => lingers * clamp(each, 0, MOST_LINGERING)),
    residual: ageKernel(grid, BANDWIDTHS.residual).map(
      (near) =>
        last(shares) * Math.log((dot(near, deaths) + RESIDUAL_SHRINKAGE) / (dot(near, expected) + RESIDUAL_SHRINKAGE)),
    ),
    lead: trends.initial.map((improvement, x) => improvement - standard[x]),
    credibility: meanOverAges({ grid, start }, trends.credibility),
    converged: trends.converged,
    byCohort: cohortImprovements(calm),
    roughness: roughnessOf(levels, last(years), (year) => shares[years.indexOf(year)]),
    exposure: own.exposure.map((row) => row.findLast((personYears) => personYears > 0) ?? 0),
  };
}

/** A mean in which each age weighs as its part in life expectancy. */
export function meanOverAges({ grid, start }: Pick<OriginState, "grid" | "start">, values: readonly number[]): number {
  const sensitivities = sensitivitiesOf(grid, start);
  return dot(sensitivities, values) / sum(sensitivities);
}

function smoothed(grid: AgeGrid, values: readonly number[], bandwidth: number): number[] {
  return ageKernel(grid, bandwidth).map((near) => dot(near, values) / sum(near));
}

function weighted(experience: Experience, weightOf: (t: number) => number): Experience {
  const weights = experience.lags.map((_, t) => weightOf(t));
  if (weights.every((weight) => weight === 1)) return experience;
  const scaled = (rows: Rows): Rows => rows.map((row) => row.map((value, t) => value * weights[t]));
  return { ...experience, deaths: scaled(experience.deaths), exposure: scaled(experience.exposure) };
}

/**
 * How surely the last year's shock is a disaster, which is over within the year. An earthquake or a flood kills
 * children as it does adults; epidemics and social crises, which linger, largely spare them.
 */
function disasterShare(sexes: readonly Experience[], shares: readonly number[]): number {
  const { ages, from, to } = DISASTER;
  const t = shares.length - 1;
  const before = shares.map((share, each) => (each < t ? share * 0.5 ** (t - each) : 0));
  let [actual, expected] = [0, 0];
  for (const { grid, deaths, exposure } of sexes) {
    grid.ages.forEach((age, x) => {
      if (age < ages.from || age >= ages.below) return;
      actual += deaths[x][t];
      expected += (exposure[x][t] * dot(before, deaths[x])) / dot(before, exposure[x]) || 0;
    });
  }
  // Less two standard errors, so that chance makes no disaster.
  const excess = Math.log((actual + 1) / (expected + 1)) - 2 / Math.sqrt(actual + 1);
  return clamp((excess - from) / (to - from), 0, 1);
}
