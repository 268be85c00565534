import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { Bars } from "../charts/bars.js";
import { useAge } from "../subject/coverage.js";
import { atAge, percent, whole } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { type CauseProps, describeCauses } from "./cause-method.js";

const CHANCES = graphql(`
  query ChanceOfDying($population: String!, $sex: Sex!, $year: Int!, $causes: CauseOptions, $age: Int!) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year, causes: $causes) {
          causes { code name deaths probabilityOfDying(age: $age) }
          ...CauseMethod
        }
      }
    }
  }
`);

export function ChancesPanel({ subject, causes }: CauseProps): ReactNode {
  const { population, sex, year } = subject;
  const age = useAge(subject);
  const query = useAnswer(CHANCES, { population, sex, year, causes, age: age.value });
  return (
    <Panel title="The chance of dying of each cause" subtitle={`${subject.label}, ${year}`} query={query}>
      {(data) => {
        const table = data.population?.mortality?.decrementTable;
        if (!table) return null;
        const rows = table.causes.toSorted((a, b) => b.probabilityOfDying - a.probabilityOfDying);
        const bars = rows.map(({ name, probabilityOfDying }) => ({ name, value: probabilityOfDying }));
        return {
          chart: (
            <Bars
              label="Causes by the chance of dying of them"
              unit={`Chance, ${atAge(age.value)}, of dying of it in the end`}
              bars={bars}
              format={percent(1)}
              tickFormat={percent(0)}
            />
          ),
          table: tableOf(rows, [
            { label: "Cause", value: (row) => row.name },
            { label: "Deaths", value: (row) => row.deaths, format: whole },
            { label: "Chance", value: (row) => row.probabilityOfDying, format: percent(1) },
          ]),
          method: `A multiple decrement life table. ${describeCauses(table)}`,
          warnings: table.warnings,
        };
      }}
    </Panel>
  );
}
