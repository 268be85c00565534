import type { FittedForecast } from "../demography/forecast/spec.js";
import type { Side } from "../demography/forecast/uncertainty.js";
import { withAdjustments, withLayers } from "../demography/layers.js";
import type { Conventions } from "../demography/life-table/conventions.js";
import type { Mortality } from "../demography/mortality.js";
import { Dataset } from "../demography/observed/dataset.js";
import { Observed } from "../demography/observed/observed.js";
import type { Adjustment } from "../demography/scenario/adjustments.js";
import type { Series } from "../demography/series.js";
import type { Sex } from "../demography/sex.js";
import { type Shared, unpack } from "./computing/shared-data.js";
import { digestOf } from "./digest.js";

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

export interface SideRecipe {
  readonly recipe: Recipe;
  readonly conventions: Conventions;
}

/** Sides that differ only in their adjustments stand on one base, and so share whatever tables it keeps. */
export function sidesFrom(sides: readonly SideRecipe[], baseFrom = mortalityFrom): Side[] {
  const bases = new Map<string, Side>();
  return sides.map(({ recipe: { adjustments, ...recipe }, conventions }) => {
    const key = digestOf([recipe, conventions]);
    const base = bases.get(key) ?? { mortality: baseFrom(recipe), conventions };
    bases.set(key, base);
    return { ...base, mortality: withAdjustments(base.mortality, adjustments) };
  });
}
