import { attempt, type Fault, Problem } from "../../common/problem.js";
import {
  type Answer,
  answerQuestions,
  centralResults,
  type Mortality,
  memoizeTables,
  type Quantity,
  type QuantityQuery,
  type Question,
} from "../../demography/mortality/index.js";
import { mortalityFrom, type Recipe, type SideRecipe, sidesFrom } from "../mortality/recipe.js";

interface Comparing {
  readonly sides: readonly SideRecipe[];
  readonly quantity: Quantity;
  readonly years: readonly number[];
}

export function quantityValues(query: QuantityQuery & { recipe: Recipe }): (number | Fault)[] {
  return centralResults(mortalityFrom(query.recipe), query);
}

/** Each side's values, or why it has none. */
export function comparedValues({ sides, quantity, years }: Comparing): ((number | Fault)[] | Fault)[] {
  return sidesFrom(sides, centralOnly).map(({ mortality, conventions }) => {
    const values = attempt(() => centralResults(mortality, { quantity, years, conventions }));
    return values instanceof Problem ? values.toFault() : values;
  });
}

export function quantityStatistics(input: Comparing & { questions: readonly Question[] }): Answer[][] {
  return answerQuestions(sidesFrom(input.sides), input.questions, input.quantity, input.years);
}

function centralOnly(recipe: Recipe): Mortality {
  const mortality = mortalityFrom(recipe);
  return { ...memoizeTables(mortality), sex: mortality.sex, years: mortality.years, simulate: () => null };
}
