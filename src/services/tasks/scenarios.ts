import { centralValues, type Quantity, remembering } from "../../demography/forecast/quantity.js";
import { withAdjustments } from "../../demography/layers.js";
import type { Conventions } from "../../demography/life-table/conventions.js";
import type { Mortality } from "../../demography/mortality.js";
import { attempt, type Fault, Problem } from "../../demography/problem.js";
import type { AgeYearTable } from "../../demography/scenario/age-year-table.js";
import { maleShares } from "../../demography/scenario/both-sexes.js";
import type { AdjustmentRequest } from "../../demography/scenario/definition.js";
import { type Ground, type Resolution, resolveAdjustments } from "../../demography/scenario/resolve.js";
import { digestOf } from "../digest.js";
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

/** Each side's values, or why it has none. Sides that differ only in their adjustments share their unadjusted tables. */
export function comparedValues(query: {
  sides: readonly { recipe: Recipe; conventions: Conventions }[];
  quantity: Quantity;
  years: readonly number[];
}): ((number | null)[] | Fault)[] {
  const { sides, quantity, years } = query;
  const bases = new Map<string, Mortality>();
  return sides.map(({ recipe: { adjustments, ...recipe }, conventions }) => {
    const key = digestOf([recipe, conventions]);
    const base = bases.get(key) ?? centralOnly(mortalityFrom(recipe));
    bases.set(key, base);
    const values = attempt(() => centralValues(withAdjustments(base, adjustments), { quantity, years, conventions }));
    return values instanceof Problem ? values.toFault() : values;
  });
}

function centralOnly(mortality: Mortality): Mortality {
  return { ...remembering(mortality), sex: mortality.sex, years: mortality.years, simulate: () => null };
}
