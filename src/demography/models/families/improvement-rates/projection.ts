import { last } from "../../../../numerics/arrays.js";
import { detailsOf } from "../../family.js";
import type { EstimatedModel } from "../../model.js";
import type { Projection, ProjectionContext, RatePaths } from "../../projection/projection.js";
import { cohortTerm } from "./cohorts.js";
import type { Disturbance } from "./uncertainty.js";

/** How fast trends and shocks fade. Each fit stores a copy, so that tuning these does not move a stored scenario. */
export const DECAY = {
  /** Years in which the recent trend's lead over the long run halves, and likewise a cohort's. */
  halfLives: { recent: 10, cohort: 30 },
  /** A shock at the origin may go on: the standard deviation of what it adds next year, and the share left a year later. */
  aftershock: { size: 0.15, persistence: 0.5 },
};

export interface ImprovementOptions {
  /** In versions that release 0.1.0 stored of its recommended method: the data ends in outlier years, which the fit leaves out. */
  readonly endsInShock?: boolean;
}

/** What the fit leaves for the forecast. Improvements are yearly falls in the log rate. */
export interface ImprovementDetails extends Readonly<typeof DECAY> {
  readonly initial: readonly number[];
  readonly longRun: readonly number[];
  readonly byCohort: readonly number[];
  readonly disturbances: readonly Disturbance[];
}

/**
 * By how many paths the transitory innovations are rotated each year. It is even, to keep antithetic pairs together.
 */
const PATHS_MOVED = 14;

export function projectImprovements(
  model: EstimatedModel<ImprovementDetails> & ImprovementOptions,
  context: ProjectionContext,
): Projection {
  const { initial, longRun, byCohort, disturbances, halfLives, aftershock } = detailsOf(model);
  const start = last(model.years);
  const byYearsAhead = [[...(model.ax ?? [])]];
  const ofCohorts = model.grid.ages.map((age) => cohortTerm(byCohort, age));

  const logRates = (year: number): number[] => {
    for (let ahead = byYearsAhead.length; ahead <= year - start; ahead++) {
      const [recent, cohort] = [0.5 ** (ahead / halfLives.recent), 0.5 ** (ahead / halfLives.cohort)];
      const fall = (x: number): number =>
        longRun[x] + recent * (initial[x] - longRun[x]) + cohort * ofCohorts[x](ahead);
      byYearsAhead.push(last(byYearsAhead).map((logRate, x) => logRate - fall(x)));
    }
    return byYearsAhead[year - start].slice();
  };

  const paths = (year: number): RatePaths => {
    const centre = logRates(year);
    const factors = disturbances.map((disturbance, i) => drawsOf(disturbance, 2 * i, start, year, context));
    if (model.endsInShock) addAftershock(factors[0], aftershock, 2 * disturbances.length, year, context);
    return {
      factors,
      logRates(point) {
        const rates = centre.slice();
        disturbances.forEach(({ loadings }, i) => {
          for (let x = 0; x < rates.length; x++) rates[x] += loadings[x] * point[i];
        });
        return rates;
      },
    };
  };
  return { indices: [], warnings: [], logRates, paths };
}

/** One year's value of a disturbance on every path. It uses `stream` and the next. */
export function drawsOf(
  { passing: transitory, lasting: permanent, trend }: Disturbance,
  stream: number,
  start: number,
  year: number,
  { innovations, driftUncertainty }: ProjectionContext,
): Float64Array {
  // One set of draws, rotated along the paths each year, serves as a new set and is far quicker.
  const noise = innovations.permanent(stream + 1);
  const offset = (year * PATHS_MOVED) % noise.length;
  const draws = new Float64Array(noise.length);
  draws.set(noise.subarray(offset));
  draws.set(noise.subarray(0, offset), noise.length - offset);
  for (let path = 0; path < draws.length; path++) draws[path] *= transitory;
  if (permanent === 0) return draws;
  const [steps, slopes] = [innovations.cumulative(stream, start, year), innovations.permanent(stream)];
  const drift = driftUncertainty ? trend * (year - start) : 0;
  for (let path = 0; path < draws.length; path++) draws[path] += permanent * steps[path] + drift * slopes[path];
  return draws;
}

/**
 * Adds what is left of a shock at the origin. On half of the paths it is over, so the median stays near the central
 * forecast.
 */
function addAftershock(
  level: Float64Array,
  aftershock: ImprovementDetails["aftershock"],
  stream: number,
  year: number,
  { innovations, observed }: ProjectionContext,
): void {
  const size = aftershock.size * aftershock.persistence ** (year - last(observed.years) - 1);
  const draws = innovations.permanent(stream);
  for (let path = 0; path < level.length; path++) level[path] += size * Math.max(0, draws[path]);
}
