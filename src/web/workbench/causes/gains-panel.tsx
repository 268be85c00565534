import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { Bars } from "../charts/bars.js";
import { useAge } from "../subject/coverage.js";
import { useChoice } from "../ui/address.js";
import { Slider } from "../ui/controls.js";
import { atAge, signed, twoDecimals } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { type CauseProps, describeCauses } from "./cause-method.js";

const GAINS = graphql(`
  query Gains($population: String!, $sex: Sex!, $year: Int!, $causes: CauseOptions, $age: Int!, $reduction: Float!) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year, causes: $causes) {
          causes {
            code
            name
            gain: lifeExpectancyGain(age: $age, reduction: $reduction)
            gainIfRemoved: lifeExpectancyGain(age: $age)
          }
          ...CauseMethod
        }
      }
    }
  }
`);

const REDUCTIONS = Array.from({ length: 21 }, (_, i) => 5 * i);

export function GainsPanel({ subject, causes }: CauseProps): ReactNode {
  const { population, sex, year } = subject;
  const reduction = useChoice("reduction", REDUCTIONS, 50);
  const age = useAge(subject).value;
  const query = useAnswer(GAINS, { population, sex, year, causes, age, reduction: reduction.value / 100 });
  const slider = <Slider label="Reduction" {...reduction} name={(value) => `${value}%`} />;
  return (
    <Panel
      title="The gain from reducing it"
      subtitle={`${subject.label}, ${year}; each cause reduced by ${reduction.value}%`}
      query={query}
      controls={slider}
    >
      {(data) => {
        const table = data.population?.mortality?.decrementTable;
        if (!table) return null;
        const rows = table.causes.toSorted((a, b) => (b.gainIfRemoved ?? 0) - (a.gainIfRemoved ?? 0));
        const bars = rows.flatMap(({ name, gain }) => (gain == null ? [] : [{ name, value: gain }]));
        return {
          chart: (
            <Bars
              label="Causes by the gain from reducing them"
              unit={`Years added to life expectancy ${atAge(age)}`}
              bars={bars}
              format={signed(2)}
              leastMaximum={rows[0]?.gainIfRemoved ?? 0}
            />
          ),
          table: tableOf(rows, [
            { label: "Cause", value: (row) => row.name },
            {
              label: `Reduced by ${reduction.value}%`,
              hint: "years gained",
              value: (row) => row.gain,
              format: twoDecimals,
            },
            { label: "Removed", hint: "years gained", value: (row) => row.gainIfRemoved, format: twoDecimals },
          ]),
          method: `Each cause is reduced alone while the others act as before, so the gains do not add up. ${describeCauses(table)}`,
          warnings: table.warnings,
        };
      }}
    </Panel>
  );
}
