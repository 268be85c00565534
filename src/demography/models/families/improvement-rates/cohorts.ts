import { clamp, dot, sequence, sum } from "../../../../numerics/arrays.js";
import { widthAt } from "../../../core/ages.js";
import { ageKernel, decayWeights, type Experience } from "./experience.js";

// The constants were set by back-test, with those of trends.ts.
/** Cohort effects are estimated from this age, and come in fully over the next `PHASE_IN` years of age. */
const YOUNGEST = 30;
const PHASE_IN = 15;
/** Of the kernels that smooth over ages and over cohorts, in years. */
const BANDWIDTHS = { age: 8, cohort: 1.5 };
/** In years: of the weight of past improvements, and of that of past cohorts in an age's recent trend. */
const HALF_LIVES = { improvements: 15, inTrend: 8 };
/** The share of the past cohorts' effects that an age's recent trend is taken to hold already. */
const SHARE_IN_TREND = 0.75;
const LONGEST_LAG = 30;
const FEWEST_YEARS = 10;
/** The standard deviation of a yearly improvement, beyond sampling error and its cohort's effect. */
const OTHER_VARIATION = 0.03;
/** One over the prior variance of a cohort's effect. */
const SHRINKAGE = 5000;
const SWEEPS = 8;
/** The number of cohorts. Each is indexed by its age in the last year. */
const COHORTS = 150;

interface Improvement {
  readonly x: number;
  readonly t: number;
  readonly cohort: number;
  readonly value: number;
  readonly weight: number;
}

/**
 * How much faster than others each cohort's rates have fallen on those of the cohort before it (Willets 2004), by its
 * age in the last year. Age and period come first in the fit, so that cohorts get only what those cannot explain.
 * Empty without single ages and consecutive years.
 */
export function cohortImprovements(experience: Experience): number[] {
  const { grid, lags } = experience;
  const cells = improvementsOf(experience);
  if (new Set(cells.map(({ t }) => t)).size < FEWEST_YEARS) return [];

  const nearAges = ageKernel(grid, BANDWIDTHS.age);
  const nearCohorts = ageKernel({ ages: sequence(0, COHORTS - 1), end: COHORTS }, BANDWIDTHS.cohort).map((weights) => {
    const total = sum(weights);
    return weights.map((weight) => weight / total);
  });
  const sameYear = lags.map((_, t) => lags.map((_lag, other) => Number(t === other)));
  let byCohort: number[] = nearCohorts.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const effects = byCohort;
    const byAge = localMeans(cells, "x", nearAges, (cell) => effects[cell.cohort]);
    const byYear = localMeans(cells, "t", sameYear, (cell) => effects[cell.cohort] + byAge[cell.x]);
    byCohort = localMeans(cells, "cohort", nearCohorts, (cell) => byAge[cell.x] + byYear[cell.t], SHRINKAGE);
  }
  return byCohort;
}

/** What the cohorts add to the improvement at one age, some years on, beyond their part in that age's recent trend. */
export function cohortTerm(byCohort: readonly number[], age: number): (ahead: number) => number {
  const presence = clamp((age - YOUNGEST) / PHASE_IN, 0, 1);
  const past = byCohort.slice(age, age + PAST_WEIGHTS.length);
  const inTrend = (SHARE_IN_TREND * dot(past, PAST_WEIGHTS)) / sum(PAST_WEIGHTS);
  return (ahead) => presence * ((byCohort[age - ahead] ?? 0) - inTrend);
}

const PAST_WEIGHTS = decayWeights(sequence(0, 24), HALF_LIVES.inTrend);

function improvementsOf({ grid, lags, deaths, exposure }: Experience): Improvement[] {
  const recency = decayWeights(lags, HALF_LIVES.improvements);
  const cells: Improvement[] = [];
  grid.ages.forEach((age, x) => {
    if (age < YOUNGEST || widthAt(grid, x) !== 1) return;
    for (let t = 1; t < lags.length; t++) {
      const [before, after] = [deaths[x][t - 1], deaths[x][t]];
      const cohort = age + lags[t];
      if (lags[t] >= LONGEST_LAG || lags[t - 1] !== lags[t] + 1 || before * after === 0 || cohort >= COHORTS) continue;
      const value = Math.log((before * exposure[x][t]) / (after * exposure[x][t - 1]));
      cells.push({ x, t, cohort, value, weight: recency[t] / (4 / (before + after) + OTHER_VARIATION ** 2) });
    }
  });
  return cells;
}

function localMeans(
  cells: readonly Improvement[],
  axis: "x" | "t" | "cohort",
  kernel: readonly (readonly number[])[],
  explained: (cell: Improvement) => number,
  shrinkage = 0,
): number[] {
  const [totals, weights] = [new Float64Array(kernel.length), new Float64Array(kernel.length)];
  for (const cell of cells) {
    totals[cell[axis]] += cell.weight * (cell.value - explained(cell));
    weights[cell[axis]] += cell.weight;
  }
  return kernel.map((near) => dot(near, totals) / (dot(near, weights) + shrinkage) || 0);
}
