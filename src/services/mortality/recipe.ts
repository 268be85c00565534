import type { Series, Sex } from "../../demography/core/index.js";
import type { FittedForecast } from "../../demography/forecast/index.js";
import type { Conventions } from "../../demography/life-table/index.js";
import type { Mortality, Side } from "../../demography/mortality/index.js";
import { Dataset, ObservedMortality } from "../../demography/observed/index.js";
import { type Effect, withAdjustments, withLayers } from "../../demography/scenario/index.js";
import { digestOf } from "../computing/digest.js";
import { type Shared, unpack } from "../computing/shared-data.js";

export type SharedDataset = Shared<{ readonly code: string; readonly series: readonly Series[] }>;

/** A `Mortality` as plain data, which can cross to a worker and stand in a cache key. */
export interface Recipe {
  readonly data: SharedDataset;
  readonly sex: Sex;
  readonly forecast?: Shared<FittedForecast>;
  readonly adjustments?: readonly Effect[];
}

const observedOfDataset = new WeakMap<Dataset, Map<Sex, ObservedMortality>>();

export function datasetFrom(data: SharedDataset): Dataset {
  return unpack(data, ({ code, series }) => new Dataset(code, series));
}

/** One instance for each dataset and sex, so that its periods are worked out once. */
export function observedIn(dataset: Dataset, sex: Sex): ObservedMortality {
  const bySex = observedOfDataset.get(dataset) ?? new Map<Sex, ObservedMortality>();
  const observed = bySex.get(sex) ?? new ObservedMortality(dataset, sex);
  observedOfDataset.set(dataset, bySex.set(sex, observed));
  return observed;
}

export function observedFrom({ data, sex }: Recipe): ObservedMortality {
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
