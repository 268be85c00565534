import type { FittedForecast } from "../demography/forecast/spec.js";
import { withLayers } from "../demography/layers.js";
import type { Mortality } from "../demography/mortality.js";
import { Dataset } from "../demography/observed/dataset.js";
import { Observed } from "../demography/observed/observed.js";
import type { Adjustment } from "../demography/scenario/adjustments.js";
import type { Series } from "../demography/series.js";
import type { Sex } from "../demography/sex.js";
import { type Shared, unpack } from "./computing/shared-data.js";

export type SharedDataset = Shared<{ readonly code: string; readonly series: readonly Series[] }>;

/** A `Mortality` as plain data, which can cross to a worker and stand in a cache key. */
export interface Recipe {
  readonly data: SharedDataset;
  readonly sex: Sex;
  readonly forecast?: Shared<FittedForecast>;
  readonly adjustments?: readonly Adjustment[];
}

const observedOfDataset = new WeakMap<Dataset, Map<Sex, Observed>>();

export function datasetFrom(data: SharedDataset): Dataset {
  return unpack(data, ({ code, series }) => new Dataset(code, series));
}

/** One instance for each dataset and sex, so that its periods are worked out once. */
export function observedIn(dataset: Dataset, sex: Sex): Observed {
  const bySex = observedOfDataset.get(dataset) ?? new Map<Sex, Observed>();
  const observed = bySex.get(sex) ?? new Observed(dataset, sex);
  observedOfDataset.set(dataset, bySex.set(sex, observed));
  return observed;
}

export function observedFrom({ data, sex }: Recipe): Observed {
  return observedIn(datasetFrom(data), sex);
}

export function forecastOf({ forecast }: Pick<Recipe, "forecast">): FittedForecast | undefined {
  return forecast && unpack(forecast, (value) => value);
}

export function mortalityFrom(recipe: Recipe): Mortality {
  return withLayers(observedFrom(recipe), { forecast: forecastOf(recipe), adjustments: recipe.adjustments });
}
