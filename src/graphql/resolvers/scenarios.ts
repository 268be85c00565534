import type { MortalitySource } from "../../services/mortality.js";
import type { Page } from "../../services/pages.js";
import {
  getScenario,
  isStale,
  listScenarios,
  pinnedPopulation,
  type Scenario,
  scenarioMortality,
} from "../../services/scenarios/read.js";
import { createScenario, refreshScenario } from "../../services/scenarios/write.js";
import { userErrors } from "../errors.js";
import type { Resolvers } from "../generated/resolvers.js";

export type ScenarioParent = Scenario;
export type ScenarioConnectionParent = Page<Scenario>;
export type AdjustedMortalityParent = MortalitySource;

export const scenarios: Resolvers = {
  Query: {
    scenario: (_, key, scope) => getScenario(scope, key),
    scenarios: (_, page, scope) => listScenarios(scope, page),
  },
  Mutation: {
    async scenarioCreate(_, { input }, scope) {
      const outcome = await createScenario(scope, input);
      return { scenario: outcome.value, userErrors: userErrors(outcome, "input") };
    },
    async scenarioRefresh(_, { name }, scope) {
      const outcome = await refreshScenario(scope, name);
      return { scenario: outcome.value, userErrors: userErrors(outcome) };
    },
  },
  Scenario: {
    population: (scenario, _, scope) => pinnedPopulation(scope, scenario),
    stale: (scenario, _, scope) => isStale(scope, scenario),
    mortality: (scenario, { sex }, scope) => scenarioMortality(scope, scenario, sex),
  },
};
