/** Values at ascending whole times, which may have gaps. */
export interface TimeSeries {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

/** What a linear model says of a series. Position `h` of the last three lists is `h + 1` steps ahead. */
export interface SeriesForecast {
  /** Each value as foreseen from those before it; NaN where the model has yet to start. */
  readonly predictions: readonly number[];
  readonly means: readonly number[];
  /** How much of an innovation is left in the series `h` steps later. */
  readonly weights: readonly number[];
  /** The standard error that the means owe to the estimated drift. */
  readonly driftErrors: readonly number[];
  /** Of the last value, where that is itself an estimate. */
  readonly startVariance?: number;
  /** In a system of series: `weights` parted among its independent innovations, each with a list of its own. */
  readonly weightsBySource?: readonly (readonly number[])[];
}
