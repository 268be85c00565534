import { type Comparison, compareLifeExpectancy, getComparison } from "../../services/scenarios/compare.js";
import type { Resolvers } from "../generated/resolvers.js";

export type ComparisonParent = Comparison;

export const comparisons: Resolvers = {
  Query: {
    comparison: (_, { baseline, others }, scope) => getComparison(scope, [baseline, ...others]),
  },
  Comparison: {
    lifeExpectancy: (comparison, request, scope) => compareLifeExpectancy(scope, comparison, request),
  },
};
