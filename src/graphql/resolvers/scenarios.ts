import { JSONObjectResolver } from "graphql-scalars";
import { digestOf } from "../../services/computing/digest.js";
import { type Outcome, under } from "../../services/context/outcome.js";
import { assumptionsOf } from "../../services/scenarios/assumptions.js";
import { listScenarios, listVersions } from "../../services/scenarios/list.js";
import { scenarioWarnings } from "../../services/scenarios/outdated.js";
import { isCovered, outturnOf } from "../../services/scenarios/outturn.js";
import { previewScenario } from "../../services/scenarios/preview.js";
import {
  getScenario,
  isStale,
  pinnedPopulation,
  pinOf,
  type Scenario,
  scenarioMortality,
  sexesOf,
} from "../../services/scenarios/read.js";
import {
  archiveScenario,
  copyScenario,
  createScenario,
  refreshScenario,
  reviseScenario,
} from "../../services/scenarios/write.js";
import { userErrors } from "../errors.js";
import type { Resolvers, ResolversParentTypes } from "../generated/resolvers.js";

export const scenarios: Resolvers = {
  JSONObject: JSONObjectResolver,
  Query: {
    scenario: (_, key, scope) => getScenario(scope, key),
    scenarios: (_, { filter = {}, ...page }, scope) => listScenarios(scope, filter, page),
    scenarioPreview: (_, { definition, revision }, scope) =>
      previewScenario(scope, definition, { revision }).catch(under("definition")),
  },
  Mutation: {
    scenarioCreate: (_, { input }, scope) => payload(createScenario(scope, input), "input"),
    scenarioRevise: (_, { input }, scope) => payload(reviseScenario(scope, input), "input"),
    scenarioCopy: (_, { input }, scope) => payload(copyScenario(scope, input), "input"),
    scenarioRefresh: (_, { name }, scope) => payload(refreshScenario(scope, name)),
    scenarioArchive: (_, { name }, scope) => payload(archiveScenario(scope, name, true)),
    scenarioRestore: (_, { name }, scope) => payload(archiveScenario(scope, name, false)),
  },
  Scenario: {
    id: ({ name, version, definition, revision }) =>
      `${name}@${version > 0 ? version : digestOf([definition, revision])}`,
    population: (scenario, _, scope) => pinnedPopulation(scope, scenario),
    stale: (scenario, _, scope) => isStale(scope, scenario),
    warnings: (scenario, _, scope) => scenarioWarnings(scope, scenario),
    sexes: (scenario) => sexesOf(scenario),
    versions: (scenario, page, scope) => listVersions(scope, scenario, page),
    mortality: (scenario, { sex }, scope) => scenarioMortality(scope, scenario, sex),
    appliedAdjustments: async (scenario, { sex }, scope) => (await pinOf(scope, scenario, sex)).applied,
    assumptions: (scenario, { sex }, scope) => assumptionsOf(scope, scenario, sex),
    outturn: (scenario, { sex, age }, scope) => outturnOf(scope, scenario, sex, age),
  },
  Outturn: {
    covered: (outturn, { level }) => isCovered(outturn, level),
  },
};

async function payload(
  writing: Promise<Outcome<Scenario>>,
  ...argument: string[]
): Promise<ResolversParentTypes["ScenarioPayload"]> {
  const outcome = await writing;
  return { scenario: outcome.value, userErrors: userErrors(outcome, ...argument) };
}
