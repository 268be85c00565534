import { createImport } from "../../services/imports/create.js";
import { type Import, importHistory, importOf, populationsOf } from "../../services/imports/history.js";
import type { Page } from "../../services/pages.js";
import { userErrors } from "../errors.js";
import type { Resolvers } from "../generated/resolvers.js";

export type ImportParent = Import;
export type ImportConnectionParent = Page<Import>;

export const imports: Resolvers = {
  Query: {
    imports: (_, page, scope) => importHistory(scope, page),
  },
  Mutation: {
    async importCreate(_, { input }, scope) {
      const outcome = await createImport(scope, input);
      return { import: outcome.value, userErrors: userErrors(outcome, "input") };
    },
  },
  Population: {
    import: (population, _, scope) => importOf(scope, population),
  },
  Import: {
    populations: (entry, _, scope) => populationsOf(scope, entry),
  },
};
