import { SEXES } from "../../demography/core/index.js";
import { getPopulation, listPopulations, regionsOf, relativesOf } from "../../services/data/populations.js";
import { populationsOf } from "../../services/imports/history.js";
import { updatePopulation } from "../../services/imports/update-population.js";
import { observedMortality } from "../../services/mortality/source.js";
import { userErrors } from "../errors.js";
import type { Resolvers } from "../generated/resolvers.js";

export const populations: Resolvers = {
  Query: {
    population: (_, key, scope) => getPopulation(scope, key),
    populations: (_, { first, after, ...filter }, scope) => listPopulations(scope, filter, { first, after }),
  },
  Mutation: {
    async populationUpdate(_, { input }, scope) {
      const outcome = await updatePopulation(scope, input);
      const population = outcome.value && (await populationsOf(scope, outcome.value))[0];
      return { population, import: outcome.value, userErrors: userErrors(outcome, "input") };
    },
  },
  Population: {
    id: ({ code, revision, digest, unstored }) => `${code}@${unstored ? digest : revision}`,
    parent: async (population, _, scope) =>
      population.parentCode === null ? null : (await relativesOf(scope, population, [population.parentCode]))[0],
    parts: (population, _, scope) => relativesOf(scope, population, population.parts),
    regions: (population, filter, scope) => regionsOf(scope, population, filter),
    mortality: (population, { sex }, scope) => observedMortality(scope, population, sex),
    async sexes(population, _, scope) {
      const sources = await Promise.all(SEXES.map((sex) => observedMortality(scope, population, sex)));
      return sources.filter((source) => source.observed.years.length > 0).map((source) => source.sex);
    },
  },
};
