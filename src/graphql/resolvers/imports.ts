import { cellChanges, expectancyChanges, slotChanges, staleScenarios } from "../../services/imports/changes.js";
import { createImport } from "../../services/imports/create.js";
import { defineSum } from "../../services/imports/define-sum.js";
import {
  changeSince,
  changesOf,
  findImport,
  getImport,
  importHistory,
  populationsOf,
} from "../../services/imports/history.js";
import { importModelTable } from "../../services/imports/model-table.js";
import { revertImport } from "../../services/imports/revert.js";
import { samplesOf } from "../../services/imports/samples.js";
import { userErrors } from "../errors.js";
import type { Resolvers } from "../generated/resolvers.js";

export const imports: Resolvers = {
  Query: {
    imports: (_, { population, ...page }, scope) => importHistory(scope, { population }, page),
    import: (_, { id }, scope) => getImport(scope, `${id}`),
  },
  Mutation: {
    async importCreate(_, { input }, scope) {
      const outcome = await createImport(scope, input);
      return { import: outcome.value, userErrors: userErrors(outcome, "input") };
    },
    async modelTableImport(_, { input }, scope) {
      const outcome = await importModelTable(scope, input);
      return { import: outcome.value, userErrors: userErrors(outcome, "input") };
    },
    async importRevert(_, { id, dryRun }, scope) {
      const outcome = await revertImport(scope, { id: `${id}`, dryRun });
      return { import: outcome.value, userErrors: userErrors(outcome) };
    },
    async populationSum(_, { input }, scope) {
      const outcome = await defineSum(scope, input);
      return { import: outcome.value, userErrors: userErrors(outcome, "input") };
    },
  },
  Population: {
    import: ({ importId }, _, scope) => findImport(scope, importId),
    changeSince: (population, { revision }, scope) => changeSince(scope, population, revision),
  },
  Import: {
    populations: (entry, _, scope) => populationsOf(scope, entry),
    changes: (entry, _, scope) => changesOf(scope, entry),
    samples: async (entry, _, scope) => samplesOf(scope, await changesOf(scope, entry)),
    reverts: ({ revertsId }, _, scope) => findImport(scope, revertsId),
    revertedBy: (entry, _, scope) => findImport(scope, "revertedById" in entry ? entry.revertedById : null),
  },
  PopulationChange: {
    cells: (change, _, scope) => cellChanges(scope, change),
    series: (change, _, scope) => slotChanges(scope, change),
    lifeExpectancy: (change, { age }, scope) => expectancyChanges(scope, change, age),
    staleScenarios: (change, _, scope) => staleScenarios(scope, change),
  },
};
