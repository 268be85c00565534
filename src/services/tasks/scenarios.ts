import {
  type Adjustment,
  type AgeYearTable,
  maleShares,
  type Resolution,
  type ResolutionContext,
  resolveAdjustments,
} from "../../demography/scenario/index.js";
import { mortalityFrom, observedFrom, type Recipe } from "../mortality/recipe.js";

export function resolvedAdjustments(
  query: Pick<ResolutionContext, "conventions" | "causes"> & { recipe: Recipe; requests: readonly Adjustment[] },
): Resolution {
  const { recipe, requests, conventions, causes } = query;
  const context = { base: mortalityFrom(recipe), isForecast: recipe.forecast !== undefined, conventions, causes };
  return resolveAdjustments(requests, context);
}

export function maleSharesOfDeaths(query: { recipe: Recipe; origin?: number; years: readonly number[] }): AgeYearTable {
  return maleShares(observedFrom(query.recipe).through(query.origin ?? Infinity).data, query.years);
}
