import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { CreditLine, creditsOf } from "../subject/credit.js";
import type { Compared } from "./compared.js";

const COMPARED_CREDIT = graphql(`
  query ComparedCredit($baseline: ScenarioRef!, $others: [ScenarioRef!]!, $sex: Sex!) {
    comparison(baseline: $baseline, others: $others) {
      scenarios { mortality(sex: $sex) { imports(years: {}) { ...CreditedImport } } }
    }
  }
`);

/** Whose figures the scenarios rest on, at the revisions that they are pinned to. */
export function ComparedCredit(compared: Compared): ReactNode {
  const { data, isLoading } = useAnswer(COMPARED_CREDIT, compared);
  const imports = data?.comparison?.scenarios.flatMap(({ mortality }) => mortality?.imports ?? []) ?? [];
  return !isLoading && imports.some(({ source }) => source) && <CreditLine credits={creditsOf(imports)} />;
}
