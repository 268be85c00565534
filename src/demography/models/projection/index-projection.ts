import { dot, last, sum } from "../../../numerics/arrays.js";
import type { SeriesForecast, TimeSeries } from "../../../numerics/time-series/series.js";
import { forecastSeries, type SeriesModel, standardErrors } from "../../../numerics/time-series/series-model.js";
import { addMultiple } from "../../../numerics/vectors.js";
import type { Innovations } from "./innovations.js";

export interface IndexContext {
  /** The last year to project. */
  readonly to: number;
  readonly innovations: Innovations;
  /** Paths include the standard error of the estimated drift. */
  readonly driftUncertainty: boolean;
}

/** A stream of innovations, and its share in an index's innovations. The squares of an index's shares add up to 1. */
interface Source {
  readonly stream: number;
  readonly share: number;
}

/** An index carried forward by a time-series model, on the scale of the fitted index. */
export class IndexProjection {
  readonly startYear: number;
  private readonly forecast: SeriesForecast;
  private readonly isWalk: boolean;

  constructor(
    readonly model: SeriesModel,
    series: TimeSeries,
    private readonly context: IndexContext,
    private readonly sources: readonly Source[] = [{ stream: 0, share: 1 }],
  ) {
    this.startYear = last(series.times);
    this.forecast = forecastSeries(model, series, Math.max(1, context.to - this.startYear));
    this.isWalk = !this.forecast.weightsBySource && this.forecast.weights.every((weight) => weight === 1);
  }

  centre(year: number): number {
    return this.forecast.means[year - this.startYear - 1];
  }

  /** Null when the fit has too few years to tell. */
  standardError(year: number): number | null {
    return (
      standardErrors(this.model, this.forecast, this.context.driftUncertainty)?.[year - this.startYear - 1] ?? null
    );
  }

  /** The index on each simulated path. */
  draws(year: number): Float64Array | null {
    const { variance } = this.model;
    if (variance === null) return null;
    const { innovations, driftUncertainty } = this.context;
    const { weights, driftErrors, startVariance, weightsBySource } = this.forecast;
    const ahead = year - this.startYear;
    const draws = new Float64Array(innovations.count).fill(this.centre(year));
    const addInnovations = (stream: number, scale: number, byLag: readonly number[]): void => {
      for (let lag = 0; lag < ahead; lag++) addMultiple(draws, scale * byLag[lag], innovations.of(stream, year - lag));
    };
    weightsBySource?.forEach((own, stream) => addInnovations(stream, Math.sqrt(variance), own));
    for (const { stream, share } of this.sources) {
      const scale = share * Math.sqrt(variance);
      if (this.isWalk) addMultiple(draws, scale, innovations.cumulative(stream, this.startYear, year));
      else if (!weightsBySource) addInnovations(stream, scale, weights);
      if (driftUncertainty) addMultiple(draws, share * driftErrors[ahead - 1], innovations.permanent(stream));
      if (startVariance) addMultiple(draws, share * Math.sqrt(startVariance), innovations.of(stream, this.startYear));
    }
    return draws;
  }
}

/** Indices over the same years, whose innovations are correlated as their one-step errors were. */
export function projectJointly(
  models: readonly SeriesModel[],
  indices: readonly TimeSeries[],
  context: IndexContext,
): IndexProjection[] {
  if (models.length === 1) return [new IndexProjection(models[0], indices[0], context)];
  // Gram-Schmidt on the errors gives the Cholesky factor of their correlations, even a singular one.
  const directions: number[][] = [];
  return models.map((model, i) => {
    let rest = unit(oneStepErrors(model, indices[i]));
    const shares = directions.map((direction) => {
      const share = dot(direction, rest);
      rest = rest.map((error, t) => error - share * direction[t]);
      return share;
    });
    const own = Math.sqrt(Math.max(0, 1 - sum(shares.map((share) => share * share))));
    directions.push(own > 1e-7 ? unit(rest) : rest.map(() => 0));
    const sources = [...shares, own].map((share, stream) => ({ stream, share }));
    return new IndexProjection(model, indices[i], context, sources);
  });
}

function oneStepErrors(model: SeriesModel, series: TimeSeries): number[] {
  const { times, values } = series;
  const { predictions } = forecastSeries(model, series, 1);
  return values.map((value, t) => (value - predictions[t]) / Math.sqrt(times[t] - times[t - 1]) || 0);
}

function unit(vector: readonly number[]): number[] {
  const length = Math.sqrt(dot(vector, vector)) || 1;
  return vector.map((value) => value / length);
}
