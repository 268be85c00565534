import { graphql } from "../../generated/gql.js";

export const SCENARIO_DETAILS = graphql(`
  query ScenarioDetails($baseline: ScenarioRef!, $others: [ScenarioRef!]!, $sex: Sex!) {
    comparison(baseline: $baseline, others: $others) {
      scenarios {
        name
        version
        description
        author
        createdAt
        stale
        population { code name revision }
        appliedAdjustments(sex: $sex) { description }
        mortality(sex: $sex) { years ... on Forecast { description } }
      }
    }
  }
`);
