import type { Warning } from "../../../common/problem.js";
import { interpolateLinearly } from "../../../numerics/interpolation.js";
import { fewestUsable, fitArima, usableCount } from "../../../numerics/time-series/arima.js";
import { fitRandomWalk } from "../../../numerics/time-series/random-walk.js";
import type { SeriesModel } from "../../../numerics/time-series/series-model.js";
import { type CohortTerm, type EstimatedModel, logRateOf } from "../model.js";
import { IndexProjection, projectJointly } from "./index-projection.js";
import { NO_INTERVALS, type Projection, type ProjectionContext, type RatePaths } from "./projection.js";

type Order = readonly [p: number, d: number, q: number];

/** The cohort term's stream of innovations, numbered above those of any period term. */
const COHORT_STREAM = 100;

/** The period indices carried forward together, and the cohort term by an ARIMA model of its own. */
export class TermProjection implements Projection {
  readonly indices: readonly IndexProjection[];
  readonly warnings: readonly Warning[];
  private readonly cohorts: IndexProjection | null;
  private readonly cohortDraws = new Map<number, Float64Array | null>();

  constructor(
    private readonly model: EstimatedModel,
    context: ProjectionContext,
    cohortOrder: Order = [1, 1, 0],
  ) {
    const { years, terms, cohort, grid } = model;
    const series = terms.map(({ kt }) => ({ times: years, values: kt }));
    this.indices = projectJointly(context.indexModels ?? series.map(fitRandomWalk), series, context);
    this.cohorts = cohort
      ? projectCohorts(cohort, model.cohortSeries ?? cohortOrder, { ...context, to: context.to - grid.ages[0] })
      : null;
    this.warnings = this.cohorts?.model.variance === null ? [NO_INTERVALS] : [];
  }

  logRates(year: number): number[] {
    const centres = this.indices.map((index) => index.centre(year));
    const { cohorts } = this;
    if (cohorts) centres.push(...this.newCohorts(year).map((born) => cohorts.centre(born)));
    return this.logRatesAt(year, centres);
  }

  paths(year: number): RatePaths | null {
    const factors = this.indices.map((index) => index.draws(year));
    for (const born of this.newCohorts(year)) {
      if (!this.cohortDraws.has(born)) this.cohortDraws.set(born, this.cohorts?.draws(born) ?? null);
      factors.push(this.cohortDraws.get(born) ?? null);
    }
    if (factors.length === 0 || !factors.every((factor) => factor !== null)) return null;
    return { factors, logRates: (point, spare) => this.logRatesAt(year, point, spare) };
  }

  /** The birth years that the fit has not seen, which are those of the youngest ages. */
  private newCohorts(year: number): number[] {
    const { cohorts, model } = this;
    return cohorts ? model.grid.ages.map((age) => year - age).filter((born) => born > cohorts.startYear) : [];
  }

  /** `point` holds each period index, then the effect of each new cohort. */
  private logRatesAt(year: number, point: readonly number[], spare?: number[]): number[] {
    const { grid, link, ax, terms, cohort } = this.model;
    const logRates = spare ?? (ax ?? grid.ages).slice();
    for (let x = 0; x < logRates.length; x++) logRates[x] = ax ? ax[x] : 0;
    for (let j = 0; j < terms.length; j++) {
      const { bx } = terms[j];
      const index = point[j];
      for (let x = 0; x < logRates.length; x++) logRates[x] += bx[x] * index;
    }
    cohort?.bx.forEach((slope, x) => {
      const effect =
        point.at(terms.length + x) ?? interpolateLinearly(cohort.birthYears, cohort.gc, year - grid.ages[x]);
      logRates[x] += slope * effect;
    });
    return link === "LOGIT" ? logRates.map((value) => logRateOf(link, value)) : logRates;
  }
}

/** With one difference the model has a drift, and with none a constant. Too few cohorts get a random walk. */
function projectCohorts(
  { birthYears, gc }: CohortTerm,
  method: SeriesModel | Order,
  context: ProjectionContext,
): IndexProjection {
  const series = { times: birthYears, values: gc };
  const ofOrder = ([p, d, q]: Order): SeriesModel => {
    const spec = { p, d, q, drift: d === 1, estimator: "EXACT_LIKELIHOOD" } as const;
    return usableCount(series, d) >= fewestUsable(spec) ? fitArima(spec, series) : fitRandomWalk(series);
  };
  const model = "method" in method ? method : ofOrder(method);
  return new IndexProjection(model, series, context, [{ stream: COHORT_STREAM, share: 1 }]);
}
