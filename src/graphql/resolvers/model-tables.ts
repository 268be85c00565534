import { within } from "../../common/problem.js";
import {
  brassModel,
  infantMortalityBySex,
  modelLifeTable,
  onAges,
  unabridged,
} from "../../demography/life-table/index.js";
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
