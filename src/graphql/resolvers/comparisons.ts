import { compareLifeExpectancy, compareQuantity, getComparison } from "../../services/scenarios/compare.js";
import { attribute, compareAssumptions, decomposeComparison } from "../../services/scenarios/explain.js";
import type { Resolvers } from "../generated/resolvers.js";

export const comparisons: Resolvers = {
  Query: {
    comparison: (_, { baseline, others, preview }, scope) => getComparison(scope, [baseline, ...others], preview),
  },
  Comparison: {
    lifeExpectancy: (comparison, request, scope) => compareLifeExpectancy(scope, comparison, request),
    cohortLifeExpectancy: (comparison, { age, ...selection }, scope) =>
      compareQuantity(scope, comparison, { kind: "LIFE_EXPECTANCY", age, basis: "COHORT" }, selection),
    deathRate: (comparison, { age, ...selection }, scope) =>
      compareQuantity(scope, comparison, { kind: "DEATH_RATE", age }, selection),
    annuityValue: (comparison, { terms: { age, ...terms }, basis, ...selection }, scope) =>
      compareQuantity(scope, comparison, { kind: "ANNUITY", age, basis, terms }, selection),
    decomposition: (comparison, request, scope) => decomposeComparison(scope, comparison, request),
    assumptions: (comparison, { sex }, scope) => compareAssumptions(scope, comparison, sex),
    attribution: (comparison, request, scope) => attribute(scope, comparison, request),
  },
};
