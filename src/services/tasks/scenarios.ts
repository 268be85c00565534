import type { AgeYearTable } from "../../demography/scenario/age-year-table.js";
import { maleShares } from "../../demography/scenario/both-sexes.js";
import type { AdjustmentRequest } from "../../demography/scenario/definition.js";
import { type Ground, type Resolution, resolveAdjustments } from "../../demography/scenario/resolve.js";
import { mortalityFrom, observedFrom, type Recipe } from "../recipe.js";

export function resolvedAdjustments(
  query: Pick<Ground, "conventions" | "causes"> & { recipe: Recipe; requests: readonly AdjustmentRequest[] },
): Resolution {
  const { recipe, requests, conventions, causes } = query;
  const ground = { base: mortalityFrom(recipe), isForecast: recipe.forecast !== undefined, conventions, causes };
  return resolveAdjustments(requests, ground);
}

export function maleSharesOfDeaths(query: { recipe: Recipe; origin?: number; years: readonly number[] }): AgeYearTable {
  return maleShares(observedFrom(query.recipe).through(query.origin ?? Infinity).data, query.years);
}
