import type { FittedModel } from "../../demography/models/model.js";
import { fitModel } from "../../services/forecasts.js";
import { under } from "../../services/outcome.js";
import type { Resolvers } from "../generated/resolvers.js";

export type FittedModelParent = FittedModel;

export const models: Resolvers = {
  ObservedMortality: {
    model: (source, { spec }, scope) => fitModel(scope, source, spec).catch(under("spec")),
  },
  FittedModel: {
    ages: (model) => model.grid.ages,
  },
};
