import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { seriesColour } from "../charts/colours.js";
import { ARRIAGA, ContributionsChart, PART_COLUMNS } from "../charts/contributions.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { atAge, signed, twoDecimals } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { SEX_NAMES } from "../ui/names.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import type { Compared } from "./compared.js";

const DIFFERENCE_BY_AGE = graphql(`
  query DifferenceByAge($baseline: ScenarioRef!, $other: ScenarioRef!, $sex: Sex!, $age: Int!, $year: Int!) {
    comparison(baseline: $baseline, others: [$other]) {
      decomposition(sex: $sex, age: $age, year: $year) {
        decomposition {
          from
          to
          difference
          byAge { age width contribution }
          warnings { code message }
        }
      }
    }
  }
`);

interface DifferenceProps extends Compared {
  readonly age: number;
  /** Of all the scenarios, the baseline first. */
  readonly labels: readonly string[];
  readonly years: readonly number[];
}

export function DifferenceByAgePanel({ baseline, others, sex, age, labels, years }: DifferenceProps): ReactNode {
  const which = useChoice(
    "of",
    others.map((_, i) => i + 1),
  );
  const year = useChoice("year", years.toReversed());
  const other = others.at(which.value - 1);
  const query = useAnswer(DIFFERENCE_BY_AGE, other ? { baseline, other, sex, age, year: year.value } : null);
  const controls = (
    <>
      <Select label="Scenario" {...which} name={(i) => labels[i]} />
      <Select label="Year" {...year} />
    </>
  );
  return (
    <Panel
      title="The ages that make the difference"
      subtitle={`“${labels[which.value]}” less “${labels[0]}”; life expectancy ${atAge(age)}, ${SEX_NAMES[sex].toLowerCase()}, ${year.value}`}
      query={query}
      controls={controls}
    >
      {(data) => {
        const parts = data.comparison?.decomposition?.at(1)?.decomposition;
        if (!parts) return null;
        const figures = [
          { label: "Baseline", value: twoDecimals(parts.from), note: "years" },
          { label: "This scenario", value: twoDecimals(parts.to), note: "years" },
          { label: "Difference", value: signed(2)(parts.difference), note: "years" },
        ];
        const contributor = { name: labels[which.value], colour: seriesColour(which.value), byAge: parts.byAge };
        return {
          lead: <KeyFigures figures={figures} />,
          chart: <ContributionsChart label="What each age adds to the difference" contributors={[contributor]} />,
          table: tableOf(parts.byAge, PART_COLUMNS),
          method: ARRIAGA,
          warnings: parts.warnings,
        };
      }}
    </Panel>
  );
}
