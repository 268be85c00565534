import { onAges, unabridged } from "../../demography/life-table/abridge.js";
import { brassModel } from "../../demography/model-tables/brass.js";
import { modelLifeTable } from "../../demography/model-tables/coale-demeny.js";
import { infantMortalityBySex } from "../../demography/model-tables/infant-mortality.js";
import { within } from "../../demography/problem.js";
import type { Resolvers } from "../generated/resolvers.js";

export const modelTables: Resolvers = {
  Query: {
    modelLifeTable: (_, { input }) => within(["input"], () => modelLifeTable(input)),
    infantMortalityBySex: (_, { input }) => within(["input"], () => infantMortalityBySex(input)),
  },
  LifeTable: {
    brass(standard, { spec }) {
      const model = within(["spec"], () => brassModel(unabridged(standard), spec));
      return standard.unabridged ? { ...model, lifeTable: onAges(model.lifeTable, standard.ages) } : model;
    },
  },
};
