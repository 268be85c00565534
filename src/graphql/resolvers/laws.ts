import { inflectionAge } from "../../demography/laws/fit.js";
import { LAWS } from "../../demography/laws/laws.js";
import { onRequestedAges } from "../../demography/life-table/abridge.js";
import { resolveConventions } from "../../demography/life-table/conventions.js";
import { tableFromLaw } from "../../demography/life-table/from-law.js";
import { within } from "../../demography/problem.js";
import { type FittedLaw, fitLaws } from "../../services/life-tables.js";
import type { Resolvers } from "../generated/resolvers.js";

export type LawFitParent = FittedLaw;

export const laws: Resolvers = {
  ObservedMortality: {
    lawFit: async (source, { law, ...request }, scope) =>
      (await fitLaws(scope, source, { ...request, laws: [law] }))[0],
    lawRanking: (source, request, scope) => fitLaws(scope, source, request),
  },
  LawFit: {
    formula: ({ law }) => LAWS[law].formula,
    parameters: ({ law, parameters }) => LAWS[law].parameters.map(({ name }, i) => ({ name, value: parameters[i] })),
    inflectionAge: (fit) => inflectionAge(fit),
    lifeTable(fit, { options }) {
      const conventions = within(["options"], () => resolveConventions(options));
      return onRequestedAges(tableFromLaw(fit, fit.sex, conventions), conventions);
    },
  },
};
