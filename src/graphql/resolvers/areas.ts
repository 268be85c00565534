import { checkLevel } from "../../common/limits.js";
import { intervalOf } from "../../demography/causes/index.js";
import { againstParent, rank } from "../../services/areas/ranking.js";
import { populationTrends } from "../../services/areas/trends.js";
import type { Resolvers } from "../generated/resolvers.js";

export const areas: Resolvers = {
  Query: {
    ranking: (_, request, scope) => rank(scope, request),
    populationTrends: (_, request, scope) => populationTrends(scope, request),
  },
  RankingRow: {
    interval(row, { level }) {
      checkLevel(level);
      return intervalOf(row, level);
    },
    parentValue: (row) => row.parentValue(),
    againstParent(row, { level }) {
      checkLevel(level);
      return againstParent(row, level);
    },
  },
};
