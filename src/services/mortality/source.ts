import { type Warning, within } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import type { FittedForecast } from "../../demography/forecast/index.js";
import {
  type Conventions,
  DEFAULT_CONVENTIONS,
  type LifeTable,
  onRequestedAges,
  resolveConventions,
} from "../../demography/life-table/index.js";
import { shockYearWarnings } from "../../demography/models/index.js";
import type { Mortality } from "../../demography/mortality/index.js";
import { type ObservedMortality, pooledYears } from "../../demography/observed/index.js";
import { type Layers, withLayers } from "../../demography/scenario/index.js";
import { digestOf } from "../computing/digest.js";
import { type Shared, share } from "../computing/shared-data.js";
import type { Scope } from "../context/scope.js";
import type { LoadedData } from "../data/datasets.js";
import { dataOf, type Population } from "../data/populations.js";
import { observedIn, type Recipe } from "./recipe.js";

export type TableOptions = Partial<Conventions>;

/**
 * A `Mortality` with its population and data. Quick questions go to `mortality`, and long ones to a worker by `recipe`.
 */
export class MortalitySource {
  readonly observed: ObservedMortality;
  readonly mortality: Mortality;
  private knownRecipe?: Recipe;

  constructor(
    readonly population: Population,
    readonly data: LoadedData,
    readonly sex: Sex,
    readonly layers: Layers = {},
    /** A scenario keeps the defaults of the day that it was made. */
    private readonly defaults: Conventions = DEFAULT_CONVENTIONS,
    /** The same mortality of another sex. A forecast and a scenario each know how to get theirs. */
    readonly ofSex = (other: Sex): Promise<MortalitySource> =>
      Promise.resolve(new MortalitySource(population, data, other)),
  ) {
    this.observed = observedIn(data.dataset, sex);
    this.mortality = withLayers(this.observed, layers);
  }

  get recipe(): Recipe {
    const { forecast, adjustments } = this.layers;
    this.knownRecipe ??= {
      data: this.data.shared,
      sex: this.sex,
      forecast: forecast && sharedForecast(forecast),
      adjustments: adjustments?.length ? adjustments : undefined,
    };
    return this.knownRecipe;
  }

  with(layers: Layers, defaults = this.defaults, ofSex = this.ofSex): MortalitySource {
    return new MortalitySource(this.population, this.data, this.sex, { ...this.layers, ...layers }, defaults, ofSex);
  }

  conventions(options?: TableOptions): Conventions {
    return within(["options"], () => resolveConventions(options, this.defaults));
  }

  /** A year's table on the requested ages. It is quicker to make than to look up, so it is not cached. */
  lifeTable(year: number, options?: TableOptions): LifeTable {
    const conventions = this.conventions(options);
    const table = onRequestedAges(this.mortality.lifeTable(year, conventions), conventions);
    const shocks = this.shockWarnings(year, conventions);
    return shocks.length > 0 ? { ...table, warnings: [...table.warnings, ...shocks] } : table;
  }

  /** For each observed year behind a table that was a shock. */
  shockWarnings(year: number, conventions: Conventions): Warning[] {
    if (year > (this.layers.forecast?.origin ?? Infinity)) return [];
    return pooledYears(year, conventions).flatMap((each) => shockYearWarnings(this.observed, each));
  }
}

export async function observedMortality(scope: Scope, population: Population, sex: Sex): Promise<MortalitySource> {
  return new MortalitySource(population, await dataOf(scope, population), sex);
}

const sharedForecasts = new WeakMap<FittedForecast, Shared<FittedForecast>>();

/** Scenarios that stand on one forecast hash and pack it once. */
function sharedForecast(forecast: FittedForecast): Shared<FittedForecast> {
  const shared = sharedForecasts.get(forecast) ?? share(digestOf(forecast), forecast);
  sharedForecasts.set(forecast, shared);
  return shared;
}
