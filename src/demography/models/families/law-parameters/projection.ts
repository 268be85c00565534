import { last } from "../../../../numerics/arrays.js";
import { fitRandomWalk } from "../../../../numerics/time-series/random-walk.js";
import { detailsOf } from "../../family.js";
import type { EstimatedModel } from "../../model.js";
import { projectJointly } from "../../projection/index-projection.js";
import { NO_INTERVALS, type Projection, type ProjectionContext } from "../../projection/projection.js";
import { type LawHistory, logCurveOf, scalesOf } from "./history.js";

/** The parameters carried forward together, over calendar years or birth years: McNown and Rogers (1989). */
export function projectLaw(model: EstimatedModel<LawHistory>, context: ProjectionContext): Projection {
  const { grid } = model;
  const history = detailsOf(model);
  const { times } = history;
  const isByPeriod = history.by === "PERIOD";
  const scales = scalesOf(history);
  const series = scales.map(({ indices: values }) => ({ times, values }));
  const models = (isByPeriod && context.indexModels) || series.map(fitRandomWalk);
  const indices = projectJointly(models, series, { ...context, to: context.to - (isByPeriod ? 0 : grid.ages[0]) });

  /** The times after the last fitted one whose parameters a year needs, from its youngest age upwards. */
  const newTimes = (year: number): number[] =>
    isByPeriod ? [year] : grid.ages.map((age) => year - age).filter((born) => born > last(times));
  /** `point` holds all the parameters of each new time in turn. */
  const logRatesAt = (year: number, point: readonly number[]): number[] => {
    const curves = newTimes(year).map((_, i) =>
      logCurveOf(
        history,
        scales.map((scale, j) => scale.valueAt(point[i * scales.length + j])),
        grid,
      ),
    );
    return grid.ages.map((age, x) =>
      (curves[isByPeriod ? 0 : x] ?? logCurveOf(history, parametersAt(history, year - age), grid))(x),
    );
  };

  return {
    indices: isByPeriod ? indices : [],
    warnings: models.some(({ variance }) => variance === null) ? [NO_INTERVALS] : [],
    logRates: (year) =>
      logRatesAt(
        year,
        newTimes(year).flatMap((time) => indices.map((index) => index.centre(time))),
      ),
    paths(year) {
      const factors = newTimes(year).flatMap((time) => indices.map((index) => index.draws(time)));
      if (factors.length === 0 || !factors.every((factor) => factor !== null)) return null;
      return { factors, logRates: (point) => logRatesAt(year, point) };
    },
  };
}

/** The parameters of the latest fitted time that is not after the given one, or else of the first. */
export function parametersAt({ times, values }: LawHistory, time: number): number[] {
  const position = Math.max(
    0,
    times.findLastIndex((each) => each <= time),
  );
  return values.map((series) => series[position]);
}
