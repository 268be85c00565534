import type { YearValue } from "../../services/year-values.js";
import type { Resolvers } from "../generated/resolvers.js";

export type YearValueParent = YearValue;

export const common: Resolvers = {
  YearValue: {
    interval: (point, { level }) => point.interval(level),
  },
};
