import { centralValues, type Quantity, type QuantityQuery, remembering } from "../../demography/forecast/quantity.js";
import { answerQuestions, type Question } from "../../demography/forecast/uncertainty.js";
import type { Mortality } from "../../demography/mortality.js";
import { attempt, type Fault, Problem } from "../../demography/problem.js";
import { mortalityFrom, type Recipe, type SideRecipe, sidesFrom } from "../recipe.js";

interface Comparing {
  readonly sides: readonly SideRecipe[];
  readonly quantity: Quantity;
  readonly years: readonly number[];
}

export function quantityValues(query: QuantityQuery & { recipe: Recipe }): (number | null)[] {
  return centralValues(mortalityFrom(query.recipe), query);
}

/** Each side's values, or why it has none. */
export function comparedValues({ sides, quantity, years }: Comparing): ((number | null)[] | Fault)[] {
  return sidesFrom(sides, centralOnly).map(({ mortality, conventions }) => {
    const values = attempt(() => centralValues(mortality, { quantity, years, conventions }));
    return values instanceof Problem ? values.toFault() : values;
  });
}

export function quantityStatistics(input: Comparing & { questions: readonly Question[] }): (number[] | null)[][] {
  return answerQuestions(sidesFrom(input.sides), input.questions, input.quantity, input.years);
}

function centralOnly(recipe: Recipe): Mortality {
  const mortality = mortalityFrom(recipe);
  return { ...remembering(mortality), sex: mortality.sex, years: mortality.years, simulate: () => null };
}
