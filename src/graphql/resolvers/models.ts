import { describeModel } from "../../demography/forecast/description.js";
import { informationCriteria } from "../../demography/models/diagnostics.js";
import { causeMortality } from "../../services/causes/one-cause.js";
import { fitModel, modelCells, type SourcedModel } from "../../services/forecasts.js";
import type { MortalitySource } from "../../services/mortality.js";
import { under } from "../../services/outcome.js";
import type { Resolvers } from "../generated/resolvers.js";
import { finiteOrNull } from "../values.js";

export type FittedModelParent = SourcedModel;
export type CauseMortalityParent = MortalitySource;

const withNulls = (rows: readonly number[][]): (number | null)[][] => rows.map((row) => row.map(finiteOrNull));

export const models: Resolvers = {
  ObservedMortality: {
    model: (source, { spec }, scope) => fitModel(scope, source, spec).catch(under("spec")),
    cause: (source, request, scope) => causeMortality(scope, source, request),
  },
  CauseMortality: {
    years: (source) => source.observed.years,
    model: (source, { spec }, scope) => fitModel(scope, source, spec).catch(under("spec")),
  },
  FittedModel: {
    description: (model) => describeModel(model),
    ages: (model) => model.grid.ages,
    link: (model) => model.link ?? "LOG",
    secondStage: (model) => model.secondStage ?? "NONE",
    bxPenalty: (model) => model.bxSmoothing?.penalty,
    aic: (model) => informationCriteria(model)?.aic,
    bic: (model) => informationCriteria(model)?.bic,
    fittedRates: async (model, _, scope) => withNulls(await modelCells(scope, model)),
    residuals: async (model, { kind }, scope) => withNulls(await modelCells(scope, model, kind)),
  },
};
