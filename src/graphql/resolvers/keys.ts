import { createKey, listKeys, revokeKey } from "../../services/access/keys.js";
import { userErrors } from "../errors.js";
import type { Resolvers } from "../generated/resolvers.js";

export const keys: Resolvers = {
  Query: {
    viewer: (_, __, scope) => scope.viewer,
    keys: (_, __, scope) => listKeys(scope),
  },
  Mutation: {
    async keyCreate(_, { input }, scope) {
      const outcome = await createKey(scope, input.name, input.role);
      return { ...outcome.value, userErrors: userErrors(outcome, "input") };
    },
    async keyRevoke(_, { id }, scope) {
      const outcome = await revokeKey(scope, id);
      return { key: outcome.value, userErrors: userErrors(outcome) };
    },
  },
};
