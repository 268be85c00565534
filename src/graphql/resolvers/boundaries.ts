import { boundaryOf, importBoundaries } from "../../services/areas/boundaries.js";
import { getNewest, getPopulation } from "../../services/data/populations.js";
import { userErrors } from "../errors.js";
import type { Resolvers } from "../generated/resolvers.js";

export const boundaries: Resolvers = {
  Mutation: {
    async boundariesImport(_, { input }, scope) {
      const outcome = await importBoundaries(scope, input);
      return { features: outcome.value ?? [], userErrors: userErrors(outcome, "input") };
    },
  },
  Population: {
    boundary: (population, _, scope) => boundaryOf(scope, population),
  },
  BoundaryFeature: {
    population: ({ code }, _, scope) => (code === null ? null : getPopulation(scope, { code })),
    suggestions: ({ suggestions }, _, scope) => getNewest(scope, suggestions),
  },
};
