import { last } from "../../../../numerics/arrays.js";
import { type AgeGrid, widthAt } from "../../../core/ages.js";
import { detailsOf } from "../../family.js";
import type { EstimatedModel } from "../../model.js";
import type { Projection, ProjectionContext, RatePaths } from "../../projection/projection.js";
import { cohortTerm } from "../improvement-rates/cohorts.js";
import { drawsOf } from "../improvement-rates/projection.js";
import type { ConvergenceDetails } from "./details.js";
import type { Uncertainty } from "./uncertainty.js";

/** The turn of the waves from one age to the next. No angle spreads any run of ages more evenly round the circle. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** The largest standard deviation of an age's own error: about the sampling error of two deaths. */
const LARGEST_OWN_ERROR = 0.8;
const UNIT_NOISE = { loadings: [], passing: 1, lasting: 0, trend: 0 };
/** The random streams of each factor: two for `drawsOf`, and one for a shock. */
const STREAMS = 3;

/** Gives the central log rates, any number of years after the last fitted one. */
export function centralRates(
  grid: AgeGrid,
  start: readonly number[],
  { lingering, longRun, falls, cohorts }: ConvergenceDetails,
): (ahead: number) => number[] {
  const ofCohorts = grid.ages.map((age) => cohortTerm(cohorts.improvements, age));
  const byYearsAhead = [start.map((logRate, x) => logRate + lingering[x])];
  return (wanted) => {
    for (let ahead = byYearsAhead.length; ahead <= wanted; ahead++) {
      const fading = 0.5 ** (ahead / cohorts.halfLife);
      const rates = last(byYearsAhead).map((logRate, x) => logRate - longRun[x] - fading * ofCohorts[x](ahead));
      for (const { amounts, halfLife } of falls) {
        const share = 0.5 ** ((ahead - 1) / halfLife) - 0.5 ** (ahead / halfLife);
        for (let x = 0; x < rates.length; x++) rates[x] -= share * amounts[x];
      }
      byYearsAhead.push(rates);
    }
    return byYearsAhead[wanted].slice();
  };
}

export function projectConvergence(model: EstimatedModel<ConvergenceDetails>, context: ProjectionContext): Projection {
  const details = detailsOf(model);
  const { shared, exposure } = details.uncertainty;
  const origin = last(model.years);
  const ratesAhead = centralRates(model.grid, model.ax ?? [], details);

  const paths = (year: number): RatePaths => {
    const centre = ratesAhead(year - origin);
    const factors = [...shared, UNIT_NOISE, UNIT_NOISE].map((error, i) =>
      drawsOf(error, STREAMS * i, origin, year, context),
    );
    shared.forEach(({ shock, shockHalfLife }, i) => {
      if (shock === 0) return;
      const size = shock * (1 - 0.5 ** ((year - origin) / shockHalfLife));
      const draws = context.innovations.permanent(STREAMS * i + 2);
      for (let path = 0; path < draws.length; path++) factors[i][path] += size * draws[path];
    });
    const addOwnErrors = wavesOf(ownErrors(model.grid, details.uncertainty, centre, year - origin, context));
    return {
      factors,
      logRates(point) {
        const rates = centre.slice();
        shared.forEach(({ loadings }, i) => {
          for (let x = 0; x < rates.length; x++) rates[x] += loadings[x] * point[i];
        });
        addOwnErrors(rates, point[shared.length], point[shared.length + 1]);
        return rates;
      },
    };
  };
  return { indices: [], warnings: [], logRates: (year) => ratesAhead(year - origin), paths, exposure };
}

/** The standard deviation of the error that each age has to itself, its sampling noise included. */
function ownErrors(
  grid: AgeGrid,
  { ownAge: { sampling, transitory, permanent, trend }, exposure }: Uncertainty,
  logRates: readonly number[],
  ahead: number,
  { driftUncertainty }: ProjectionContext,
): number[] {
  return logRates.map((logRate, x) => {
    if (widthAt(grid, x) === null) return 0;
    const noise = sampling / (exposure[x] * Math.exp(logRate));
    const variance = noise + transitory[x] + permanent[x] * ahead + (driftUncertainty ? trend[x] * ahead ** 2 : 0);
    return Math.min(LARGEST_OWN_ERROR, Math.sqrt(variance));
  });
}

/**
 * Gives every age an error of its own size from only two standard normal factors: a cosine and a sine over age. They
 * cancel in a sum over ages, whose error the shared factors already hold.
 */
function wavesOf(sizes: readonly number[]): (logRates: number[], first: number, second: number) => void {
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) => sizes.map((size, x) => size * wave(GOLDEN_ANGLE * x)));
  return (logRates, first, second) => {
    // A wave in the logarithm would raise the mean rate. Taking that out also skews the error, as a Poisson count's is.
    const convexity = (first ** 2 + second ** 2) / 4;
    for (let x = 0; x < logRates.length; x++) {
      logRates[x] += cosines[x] * first + sines[x] * second - convexity * sizes[x] ** 2;
    }
  };
}
