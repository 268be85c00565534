import { within } from "../../common/problem.js";
import { inflectionAge, LAWS } from "../../demography/laws/index.js";
import { onRequestedAges, resolveConventions, tableFromLaw } from "../../demography/life-table/index.js";
import { fitLaws } from "../../services/mortality/life-tables.js";
import type { Resolvers } from "../generated/resolvers.js";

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
