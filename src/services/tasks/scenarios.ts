import type { Conventions } from "../../demography/life-table/conventions.js";
import type { AgeYearTable } from "../../demography/scenario/age-year-table.js";
import { maleShares } from "../../demography/scenario/both-sexes.js";
import type { AdjustmentRequest } from "../../demography/scenario/definition.js";
import { type Resolution, resolveAdjustments } from "../../demography/scenario/resolve.js";
import { mortalityFrom, observedFrom, type Recipe } from "../recipe.js";

interface Unadjusted {
  readonly recipe: Recipe;
  readonly origin?: number;
}

export function resolvedAdjustments(
  query: Unadjusted & { requests: readonly AdjustmentRequest[]; conventions: Conventions },
): Resolution {
  const { recipe, origin = Infinity, requests, conventions } = query;
  const observed = observedFrom(recipe).through(origin);
  return resolveAdjustments(requests, { base: mortalityFrom(recipe), observed, conventions });
}

export function maleSharesOfDeaths({ recipe, origin, years }: Unadjusted & { years: readonly number[] }): AgeYearTable {
  return maleShares(observedFrom(recipe).through(origin ?? Infinity).data, years);
}
