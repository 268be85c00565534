import { crossingWarnings } from "../../demography/families/crossing.js";
import { commonFactorOf } from "../../demography/families/li-lee.js";
import type { CommonFactor } from "../../demography/families/options.js";
import type { ModelSpec } from "../../demography/models/model.js";
import type { Warning } from "../../demography/problem.js";
import { datasetFrom, forecastOf, observedFrom, type Recipe, type SharedDataset } from "../recipe.js";

export function commonFactor({ group, spec }: { group: readonly SharedDataset[]; spec: ModelSpec }): CommonFactor {
  return commonFactorOf(group.map(datasetFrom), spec);
}

export function sexesCross({ recipe }: { recipe: Recipe }): Warning[] {
  const forecast = forecastOf(recipe);
  return forecast ? crossingWarnings(observedFrom(recipe), forecast) : [];
}
