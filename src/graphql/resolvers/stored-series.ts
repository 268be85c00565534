import { coverageOf } from "../../services/data/coverage.js";
import { storedSeries } from "../../services/data/stored-series.js";
import { importOfSeries, importsBehind, importsBehindRates, yearsWithin } from "../../services/imports/credit.js";
import type { Resolvers } from "../generated/resolvers.js";
import { finiteOrNull } from "../values.js";

export const storedFigures: Resolvers = {
  Population: {
    series: (population, filter, scope) => storedSeries(scope, population, filter),
    coverage: (population, _, scope) => coverageOf(scope, population),
  },
  StoredSeries: {
    values: ({ values }) => values.map(finiteOrNull),
    endAge: ({ end }) => end,
    import: (series, _, scope) => importOfSeries(scope, series),
  },
  Coverage: {
    imports: ({ population, slots }, _, scope) => importsBehind(scope, population, slots),
  },
  Mortality: {
    imports: (source, { years, withCauses }, scope) =>
      importsBehindRates(scope, source, yearsWithin(source, years), withCauses),
  },
};
