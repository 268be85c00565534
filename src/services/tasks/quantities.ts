import { centralValues, type Quantity, type QuantityQuery } from "../../demography/forecast/quantity.js";
import { answerQuestions, type Question, type Side } from "../../demography/forecast/uncertainty.js";
import { withAdjustments } from "../../demography/layers.js";
import type { Conventions } from "../../demography/life-table/conventions.js";
import { digestOf } from "../digest.js";
import { mortalityFrom, type Recipe } from "../recipe.js";

export function quantityValues(query: QuantityQuery & { recipe: Recipe }): (number | null)[] {
  return centralValues(mortalityFrom(query.recipe), query);
}

export function quantityStatistics(input: {
  sides: readonly { recipe: Recipe; conventions: Conventions }[];
  questions: readonly Question[];
  quantity: Quantity;
  years: readonly number[];
}): (number[] | null)[][] {
  // Sides that differ only in their adjustments stand on one forecast, and share its simulated tables.
  const bases = new Map<string, Side>();
  const sides = input.sides.map(({ recipe: { adjustments, ...recipe }, conventions }) => {
    const key = digestOf([recipe, conventions]);
    const base = bases.get(key) ?? { mortality: mortalityFrom(recipe), conventions };
    bases.set(key, base);
    return { ...base, mortality: withAdjustments(base.mortality, adjustments) };
  });
  return answerQuestions(sides, input.questions, input.quantity, input.years);
}
