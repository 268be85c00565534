import { expect } from "vitest";

const PAYLOAD = "{ scenario { name version } userErrors { code message field } }";

/** Scenario operations over a client. */
export function scenariosOf(api) {
  const mutate = (name, type) => async (input) =>
    (await api.query(`mutation ($input: ${type}!) { result: ${name}(input: $input) ${PAYLOAD} }`, { input })).result;
  const byName = (mutation) => async (name) =>
    (await api.query(`mutation ($name: String!) { result: ${mutation}(name: $name) ${PAYLOAD} }`, { name })).result;
  const tryCreate = mutate("scenarioCreate", "ScenarioCreateInput");
  return {
    tryCreate,
    revise: mutate("scenarioRevise", "ScenarioReviseInput"),
    copy: mutate("scenarioCopy", "ScenarioCopyInput"),
    refresh: byName("scenarioRefresh"),
    archive: byName("scenarioArchive"),
    restore: byName("scenarioRestore"),
    create: async (input) => {
      expect((await tryCreate(input)).userErrors).toEqual([]);
    },
    read: async (name, selection, version?) => {
      const query = `query ($name: String!, $version: Int) { scenario(name: $name, version: $version) { ${selection} } }`;
      return (await api.query(query, { name, version })).scenario;
    },
    preview: async (definition, selection) => {
      const query = `query ($definition: ScenarioDefinition!) { scenarioPreview(definition: $definition) { ${selection} } }`;
      return (await api.query(query, { definition })).scenarioPreview;
    },
    /** The first is the baseline. Each is a name or a `ScenarioRef`. */
    compare: async (scenarios, selection) => {
      const [baseline, ...others] = scenarios.map((each) => (typeof each === "string" ? { name: each } : each));
      const query = `query ($baseline: ScenarioRef!, $others: [ScenarioRef!]!) {
        comparison(baseline: $baseline, others: $others) { ${selection} } }`;
      return (await api.query(query, { baseline, others })).comparison;
    },
  };
}
