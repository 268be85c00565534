import { lawTrendOf } from "../../demography/families/law-trends/history.js";
import type { Resolvers } from "../generated/resolvers.js";

export const modelFamilies: Resolvers = {
  FittedModel: {
    lawTrend: lawTrendOf,
  },
};
