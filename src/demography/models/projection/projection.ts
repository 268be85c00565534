import type { Warning } from "../../../common/problem.js";
import type { SeriesModel } from "../../../numerics/time-series/series-model.js";
import type { ObservedMortality } from "../../observed/observed.js";
import type { IndexContext, IndexProjection } from "./index-projection.js";

export const NO_INTERVALS: Warning = {
  code: "NO_INTERVALS",
  message: "So few years give a trend but not its uncertainty, so this forecast has no intervals.",
};

/** One year's log rates on every path, as a smooth function of some random factors. */
export interface RatePaths {
  /** Each has a value for every path. */
  readonly factors: readonly Float64Array[];
  /** `point` has a value for every factor. `spare` is an earlier result, which may be written over. */
  logRates(point: readonly number[], spare?: number[]): number[];
}

/** One model's future, from its fitted rates. */
export interface Projection {
  /** What the API shows of it. */
  readonly indices: readonly IndexProjection[];
  readonly warnings: readonly Warning[];
  /** The central log death rates, on the model's ages. */
  logRates(year: number): number[];
  /** Null when the fit is too short to tell its uncertainty. The next call may overwrite the factors. */
  paths(year: number): RatePaths | null;
  /** By age, where the paths are of the rates that will be observed: the person-years that those will rest on. */
  readonly exposure?: readonly number[];
}

export interface ProjectionContext extends IndexContext {
  /** It ends at the origin. */
  readonly observed: ObservedMortality;
  /** One for each period term. Default: random walks with drift. */
  readonly indexModels?: readonly SeriesModel[];
}
