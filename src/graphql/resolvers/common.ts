import type { Resolvers } from "../generated/resolvers.js";

export const common: Resolvers = {
  Warning: {
    others: ({ others = [] }) => others,
  },
  YearValue: {
    interval: (point, { level }) => point.interval(level),
    intervalMethod: async (point) => (await point.account()).method,
    warnings: async (point) => (await point.account()).warnings,
    quantiles: (point, { probabilities }) => point.statistic({ kind: "QUANTILES", probabilities }),
    async risk(point, { level, tail }) {
      const figures = await point.statistic({ kind: "RISK", level, tail });
      return figures && { valueAtRisk: figures[0], conditionalTailExpectation: figures[1] };
    },
  },
};
