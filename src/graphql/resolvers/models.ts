import { distinctWarnings } from "../../common/problem.js";
import {
  cointegrationOf,
  describeModel,
  FAMILIES,
  familyOf,
  indexTests,
  informationCriteria,
  lawTrendOf,
  type ModelFamily,
} from "../../demography/models/index.js";
import { causeMortality, recordingWarnings } from "../../services/causes/one-cause.js";
import { under } from "../../services/context/outcome.js";
import { fitModel, modelCells } from "../../services/forecasts/forecasts.js";
import type { Resolvers } from "../generated/resolvers.js";
import { finiteOrNull } from "../values.js";

const withNulls = (rows: readonly number[][]): (number | null)[][] => rows.map((row) => row.map(finiteOrNull));

export const models: Resolvers = {
  Query: {
    modelFamilies: () =>
      (Object.keys(FAMILIES) as ModelFamily[]).map((family) => {
        const { label, estimators, options, requiredOptions = [] } = familyOf({ family });
        return { family, label, estimators, options, requiredOptions };
      }),
  },
  ObservedMortality: {
    model: (source, { spec }, scope) => fitModel(scope, source, spec).catch(under("spec")),
    cause: (source, request, scope) => causeMortality(scope, source, request),
  },
  CauseMortality: {
    years: (source) => source.observed.years,
    async model(source, { spec }, scope) {
      const model = await fitModel(scope, source, spec).catch(under("spec"));
      return { ...model, warnings: distinctWarnings([...model.warnings, ...recordingWarnings(source, model.years)]) };
    },
  },
  FittedModel: {
    description: (model) => `${describeModel(model)}.`,
    ages: (model) => model.grid.ages,
    link: (model) => model.link ?? "LOG",
    secondStage: (model) => model.secondStage ?? "NONE",
    bxPenalty: (model) => model.bxSmoothing?.penalty,
    lawTrend: lawTrendOf,
    cointegration: cointegrationOf,
    indexTests: (model, { term, lags }) => indexTests(model, term, lags),
    aic: (model) => informationCriteria(model)?.aic,
    bic: (model) => informationCriteria(model)?.bic,
    fittedRates: async (model, _, scope) => withNulls(await modelCells(scope, model)),
    residuals: async (model, { kind }, scope) => withNulls(await modelCells(scope, model, kind)),
  },
};
