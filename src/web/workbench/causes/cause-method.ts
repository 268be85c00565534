import { graphql } from "../../generated/gql.js";
import type { CauseMethodFragment, CauseOptions } from "../../generated/graphql.js";
import type { Subject } from "../subject/subject.js";
import { percent } from "../ui/format.js";

export const CAUSE_METHOD = graphql(`
  fragment CauseMethod on DecrementTable {
    list { name }
    causeYear
    coverage
    warnings { code message }
  }
`);

export interface CauseProps {
  readonly subject: Subject;
  readonly causes: CauseOptions;
}

export function describeCauses({ list, causeYear, coverage }: CauseMethodFragment): string {
  const covered = coverage == null ? "" : `, which cover ${percent(0)(coverage)} of all deaths`;
  return `The recorded causes of ${causeYear}${covered}. Grouping: ${list.name}.`;
}
