// The index as a hidden random walk with drift, seen through the log rates: `y(x, t) = ax + bx k(t) + e`.

import { Problem } from "../../../../common/problem.js";
import { chunks } from "../../../../numerics/arrays.js";
import type { RandomWalk } from "../../../../numerics/time-series/random-walk.js";
import { ageLabel } from "../../../core/ages.js";
import type { FamilyTraits } from "../../family.js";
import type { EstimatedModel } from "../../model.js";
import type { Projection, ProjectionContext } from "../../projection/projection.js";
import { TermProjection } from "../../projection/term-projection.js";
import type { Surface } from "../../surface.js";
import type { LeeCarter } from "../lee-carter/constraints.js";
import { logRateCells, type WeightedCells } from "../lee-carter/least-squares.js";

export interface HiddenWalk {
  readonly drift: number;
  readonly variance: number;
}

/** The index in each year, as normal distributions. */
export interface IndexMoments {
  readonly means: readonly number[];
  readonly variances: readonly number[];
}

/** Variances are kept above this, so that data without noise can be fitted. */
export const LEAST_VARIANCE = 1e-12;
/** The first year's prior, which is all but flat. */
const DIFFUSE = 1e10;

/** Kalman's filter: each year's index given the years up to it. A cell's precision is its weight over its age's variance. */
export function filterIndex(
  { values, weights }: WeightedCells,
  { ax, bx }: Pick<LeeCarter, "ax" | "bx">,
  ageVariances: readonly number[],
  walk: HiddenWalk,
  years: readonly number[],
): IndexMoments {
  const [means, variances]: number[][] = [[], []];
  for (let t = 0; t < years.length; t++) {
    const span = years[t] - years[t - 1];
    let precision = 1 / (t === 0 ? DIFFUSE : variances[t - 1] + span * walk.variance);
    let score = t === 0 ? 0 : precision * (means[t - 1] + span * walk.drift);
    for (let x = 0, cell = t; x < ax.length; x++, cell += years.length) {
      const loading = (weights[cell] * bx[x]) / ageVariances[x];
      precision += loading * bx[x];
      score += loading * (values[cell] - ax[x]);
    }
    means.push(score / precision);
    variances.push(1 / precision);
  }
  return { means, variances };
}

/** One year's index given the filter and the next year's value: its mean is `base + gain * next`. */
export function backwardStep(
  { means, variances }: IndexMoments,
  walk: HiddenWalk,
  years: readonly number[],
  t: number,
): { base: number; gain: number; variance: number } {
  const span = years[t + 1] - years[t];
  const gain = variances[t] / (variances[t] + span * walk.variance);
  return { base: means[t] - gain * (means[t] + span * walk.drift), gain, variance: gain * span * walk.variance };
}

/** The cells that have a log rate. Every age needs `fewest` of them. */
export function usableCells(surface: Surface, byDeaths: boolean, fewest: number): WeightedCells {
  const { grid, years } = surface;
  if (years.length < fewest) {
    const message = `This model needs ${fewest} years or more, and there are ${years.length}.`;
    throw new Problem("TOO_FEW_YEARS", message, { field: ["years"] });
  }
  const cells = logRateCells(surface, byDeaths);
  const rows = chunks([...cells.weights], years.length);
  const sparse = rows.findIndex((row) => row.filter(Boolean).length < fewest);
  if (sparse < 0) return cells;
  const message = `Age ${ageLabel(grid, sparse)} has a rate above zero in fewer than ${fewest} years. Use regroupAges, or fit ages that leave it out.`;
  throw new Problem("NO_LOG_RATE", message, { field: ["ages"] });
}

/** Carries the index forward by the walk that the fit estimated, unless the forecast names another model. */
export function projectWalk(model: EstimatedModel, walk: RandomWalk, context: ProjectionContext): Projection {
  return new TermProjection(model, { ...context, indexModels: context.indexModels ?? [walk] });
}

export const STATE_SPACE_TRAITS: FamilyTraits = {
  jumpOff: "FITTED",
  isCoherent: false,
  suitsSparseCounts: false,
  dampsTrend: false,
  hasFewFactors: true,
  refitShare: 1,
};
