import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ModelFamily } from "../../generated/graphql.js";
import { type Status, useAnswer } from "../api/hooks.js";
import { NoResult } from "../ui/states.js";

const FAMILIES = graphql(`
  query ModelFamilies {
    modelFamilies { family label requiredOptions }
  }
`);

interface Families {
  /** Those that can be fitted with no further choices. Empty until the server has answered. */
  readonly values: readonly ModelFamily[];
  readonly labelOf: (family: string) => string;
  readonly status: Status;
}

export function useFamilies(): Families {
  const query = useAnswer(FAMILIES, {});
  const all = query.data?.modelFamilies ?? [];
  return {
    values: all.filter(({ requiredOptions }) => requiredOptions.length === 0).map(({ family }) => family),
    labelOf: (family) => all.find((each) => each.family === family)?.label ?? family,
    status: query,
  };
}

/** Shows its children once the families are known. */
export function WithFamilies({ children }: { children: ReactNode }): ReactNode {
  const { values, status } = useFamilies();
  return values.length > 0 ? children : <NoResult query={status} />;
}
