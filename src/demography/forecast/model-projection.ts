import type { Warning } from "../../common/problem.js";
import { last } from "../../numerics/arrays.js";
import { describeSeriesModel } from "../../numerics/time-series/series-model.js";
import { ageLabel } from "../core/ages.js";
import { fittedLogRates } from "../models/diagnostics.js";
import type { EstimatedModel, JumpOff } from "../models/model.js";
import {
  NO_INTERVALS,
  type Projection,
  type ProjectionContext,
  type RatePaths,
} from "../models/projection/projection.js";
import { TermProjection } from "../models/projection/term-projection.js";
import { familyOf } from "../models/registry.js";
import { scheduleOn } from "../models/year-cells.js";
import type { ObservedMortality } from "../observed/observed.js";
import type { ForecastModel, Replicate } from "./spec.js";
import { trendWarnings } from "./trend-warnings.js";

/** A model that ends before this age leaves most deaths to extrapolation. */
const LOWEST_SOUND_END = 80;

/** Projects one model from the chosen jump-off. After a bootstrap, its paths are partitioned among the refits. */
export function projectModel(
  model: ForecastModel,
  jumpOff: JumpOff,
  context: ProjectionContext,
  replicates: readonly Replicate[] = [],
): Projection {
  const start = jumpOff === "OBSERVED" ? observedStart(model, context.observed) : { logRates: null, warnings: [] };
  const own = projectFrom(start.logRates, model, { ...context, indexModels: model.indexModels });
  const warnings = [
    ...model.warnings,
    ...start.warnings,
    ...own.warnings,
    ...indexWarnings(own),
    ...ageWarnings(model),
    ...trendWarnings(model, own, context),
  ];
  const refits = context.innovations.partition(replicates.length).map((innovations, i) => {
    const { indexModels } = replicates[i];
    return projectFrom(start.logRates, { ...model, ...replicates[i] }, { ...context, innovations, indexModels });
  });
  return {
    indices: own.indices,
    exposure: own.exposure,
    warnings,
    logRates: (year) => own.logRates(year),
    paths:
      refits.length > 0
        ? pooledPaths(refits, model.grid.ages.length, context.innovations.count)
        : (year) => own.paths(year),
  };
}

/** `start` holds the log rates of the last fitted year, with NaN where the model's own are to stand. */
function projectFrom(start: readonly number[] | null, model: EstimatedModel, context: ProjectionContext): Projection {
  const family = familyOf(model);
  const projection: Projection =
    family.project?.(model, context) ?? new TermProjection(model, context, family.cohortOrder);
  if (!start) return projection;
  const shifts = fittedLogRates(model, model.years.length - 1).map((fitted, x) => start[x] - fitted || 0);
  const shifted = (logRates: readonly number[], into = logRates.slice()): number[] => {
    for (let x = 0; x < into.length; x++) into[x] = logRates[x] + shifts[x];
    return into;
  };
  return {
    indices: projection.indices,
    exposure: projection.exposure,
    warnings: projection.warnings,
    logRates: (year) => shifted(projection.logRates(year)),
    paths(year) {
      const paths = projection.paths(year);
      return (
        paths && { factors: paths.factors, logRates: (point, spare) => shifted(paths.logRates(point, spare), spare) }
      );
    },
  };
}

/**
 * The observed log rates to jump off from. A zero would stay zero for ever, so such ages get NaN and start from the
 * fitted rate.
 */
function observedStart(
  { grid, years }: EstimatedModel,
  observed: ObservedMortality,
): { logRates: number[]; warnings: Warning[] } {
  const { mx } = scheduleOn(observed, last(years), grid);
  const replaced = mx.flatMap((rate, x) => (rate > 0 ? [] : ageLabel(grid, x)));
  const message = `At age ${replaced.join(", ")} the rate of ${last(years)} is zero or missing, so the forecast starts from the fitted rate.`;
  return {
    logRates: mx.map((rate) => (rate > 0 ? Math.log(rate) : NaN)),
    warnings: replaced.length > 0 ? [{ code: "JUMP_OFF_FITTED", message }] : [],
  };
}

function ageWarnings({ grid: { end } }: EstimatedModel): Warning[] {
  if (end === null || end >= LOWEST_SOUND_END) return [];
  const message = `The model ends at age ${end - 1}, so life expectancy rests on a curve through the ages before it, and may be years out. Fit ages up to ${LOWEST_SOUND_END} or more.`;
  return [{ code: "OLD_AGES_EXTRAPOLATED", message }];
}

function indexWarnings({ indices }: Projection): Warning[] {
  return indices.flatMap(({ model }) => {
    if (model.variance === null) return NO_INTERVALS;
    if (!("converged" in model) || model.converged) return [];
    const message = `Fitting ${describeSeriesModel(model)} to the index did not converge. Try a simpler model.`;
    return { code: "INDEX_NOT_CONVERGED", message };
  });
}

/**
 * The paths of all refits together, with each age's log rate as a factor. The arrays take megabytes, so each year
 * overwrites the last.
 */
function pooledPaths(refits: readonly Projection[], ages: number, count: number): Projection["paths"] {
  const factors = Array.from({ length: ages }, () => new Float64Array(count));
  const spare = factors.map(() => NaN);
  return (year) => {
    let first = 0;
    for (const refit of refits) {
      const paths = refit.paths(year);
      if (!paths) return null;
      first += copyLogRates(paths, factors, first, spare);
    }
    return { factors, logRates: (point) => point.slice() };
  };
}

/** Returns the number of paths copied. */
function copyLogRates(paths: RatePaths, byAge: readonly Float64Array[], first: number, spare: number[]): number {
  const count = paths.factors[0].length;
  const point = paths.factors.map((factor) => factor[0]);
  for (let path = 0; path < count; path++) {
    for (let j = 0; j < point.length; j++) point[j] = paths.factors[j][path];
    const logRates = paths.logRates(point, spare);
    for (let x = 0; x < byAge.length; x++) byAge[x][first + path] = logRates[x];
  }
  return count;
}
