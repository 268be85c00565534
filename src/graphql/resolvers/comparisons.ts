import { type Comparison, compareLifeExpectancy, getComparison } from "../../services/scenarios/compare.js";
import {
  attribute,
  type ComparedDecomposition,
  compareAssumptions,
  decomposeComparison,
} from "../../services/scenarios/explain.js";
import type { Resolvers } from "../generated/resolvers.js";

export type ComparisonParent = Comparison;
export type ComparedDecompositionParent = ComparedDecomposition;

export const comparisons: Resolvers = {
  Query: {
    comparison: (_, { baseline, others, preview }, scope) => getComparison(scope, [baseline, ...others], preview),
  },
  Comparison: {
    lifeExpectancy: (comparison, request, scope) => compareLifeExpectancy(scope, comparison, request),
    decomposition: (comparison, request, scope) => decomposeComparison(scope, comparison, request),
    assumptions: (comparison, { sex }, scope) => compareAssumptions(scope, comparison, sex),
    attribution: (comparison, request, scope) => attribute(scope, comparison, request),
  },
};
