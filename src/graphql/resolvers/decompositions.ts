import { type AgeGrid, widthAt } from "../../demography/core/index.js";
import { sum } from "../../numerics/arrays.js";
import { decompose } from "../../services/causes/decomposition.js";
import { sideOf } from "../../services/causes/table-refs.js";
import { under } from "../../services/context/outcome.js";
import type { AgeContribution, Resolvers } from "../generated/resolvers.js";

export const decompositions: Resolvers = {
  Query: {
    async decomposition(_, { from, to, ...options }, scope) {
      const [first, second] = await Promise.all([
        sideOf(scope, from).catch(under("from")),
        sideOf(scope, to).catch(under("to")),
      ]);
      return decompose(scope, first, second, options);
    },
  },
  Decomposition: {
    difference: ({ from, to }) => to - from,
    byAge,
    byCause: (decomposition, { causes }) => decomposition.byCause(causes),
  },
  CauseContribution: {
    contribution: ({ contributions }) => sum(contributions),
    byAge,
  },
};

function byAge(parts: AgeGrid & { readonly contributions: readonly number[] }): AgeContribution[] {
  return parts.ages.map((age, i) => ({ age, width: widthAt(parts, i), contribution: parts.contributions[i] }));
}
