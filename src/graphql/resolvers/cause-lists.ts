import * as lists from "../../services/causes/lists.js";
import { userErrors } from "../errors.js";
import type { Resolvers } from "../generated/resolvers.js";

export const causeLists: Resolvers = {
  Query: {
    causeLists: (_, __, scope) => lists.listCauseLists(scope),
  },
  Mutation: {
    async causeListCreate(_, { input }, scope) {
      const outcome = await lists.createCauseList(scope, input);
      return { causeList: outcome.value, userErrors: userErrors(outcome, "input") };
    },
    async causeListUpdate(_, { input }, scope) {
      const outcome = await lists.updateCauseList(scope, input);
      return { causeList: outcome.value, userErrors: userErrors(outcome, "input") };
    },
    async causeListDelete(_, { code }, scope) {
      const outcome = await lists.deleteCauseList(scope, code);
      return { causeList: outcome.value, userErrors: userErrors(outcome) };
    },
  },
  CauseList: {
    builtIn: (list) => lists.isBuiltIn(list),
  },
};
