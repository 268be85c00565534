import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { CauseOptions } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { type Choice, useChoice } from "../ui/address.js";
import { Segments, Select } from "../ui/controls.js";
import { OPTION_LABELS, VALUE_LABELS } from "../ui/option-labels.js";
import { NoResult } from "../ui/states.js";

const CAUSE_CATALOGUE = graphql(`
  query CauseCatalogue {
    causeLists { code name }
    populations(withCauses: true, first: 1000) { nodes { code } }
  }
`);

const AUTOMATIC = "";

interface CauseChoices {
  /** The codes of the populations that have causes of death. */
  readonly populations: readonly string[];
  readonly options: CauseOptions;
  readonly controls: ReactNode;
}

/** Finds who has causes of death, and lets the reader choose how those are grouped. */
export function WithCauses({ children }: { children: (choices: CauseChoices) => ReactNode }): ReactNode {
  const query = useAnswer(CAUSE_CATALOGUE, {});
  const names = new Map(query.data?.causeLists.map(({ code, name }) => [code, name]));
  const list: Choice<string> = useChoice("list", [AUTOMATIC, ...names.keys()]);
  const illDefined = useChoice("illDefined", ["KEEP", "SPREAD"] as const);
  if (!query.data?.populations) return <NoResult query={query} />;
  return children({
    populations: query.data.populations.nodes.map(({ code }) => code),
    options: { list: list.value || undefined, illDefined: illDefined.value },
    controls: (
      <>
        <Select label="Grouping" {...list} name={(code) => names.get(code) ?? "To suit the data"} />
        <Segments label={OPTION_LABELS.illDefined} {...illDefined} name={(rule) => VALUE_LABELS.illDefined[rule]} />
      </>
    ),
  });
}
