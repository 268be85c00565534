import { fitModel } from "../../demography/models/fit.js";
import type { FittedModel, ModelSpec } from "../../demography/models/model.js";
import { observedFrom, type Recipe } from "../recipe.js";

/** With an origin, no later data is in sight. */
export function fit({ recipe, spec, origin }: { recipe: Recipe; spec: ModelSpec; origin?: number }): FittedModel {
  return fitModel(spec, observedFrom(recipe).through(origin ?? Infinity));
}
