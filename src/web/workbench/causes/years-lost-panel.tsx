import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { Bars } from "../charts/bars.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { compact, oneDecimal, percent, whole } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { type CauseProps, describeCauses } from "./cause-method.js";

const YEARS_LOST = graphql(`
  query YearsLost($population: String!, $sex: Sex!, $year: Int!, $causes: CauseOptions, $loss: LossOptions) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year, causes: $causes) {
          yearsOfLifeLost(options: $loss) { total perDeath }
          causes {
            name
            yearsOfLifeLost(options: $loss) { total share perDeath }
          }
          ...CauseMethod
        }
      }
    }
  }
`);

export function YearsLostPanel({ subject, causes }: CauseProps): ReactNode {
  const { population, sex, year } = subject;
  const limit = useChoice("until", ["expectancy", 65, 70, 75, 80] as const);
  const limitAge = limit.value === "expectancy" ? undefined : limit.value;
  const query = useAnswer(YEARS_LOST, {
    population,
    sex,
    year,
    causes,
    loss: limitAge ? { against: { limitAge } } : {},
  });
  const controls = (
    <Select
      label="Counted until"
      {...limit}
      name={(each) => (each === "expectancy" ? "Expected age at death" : `Age ${each}`)}
    />
  );
  return (
    <Panel
      title="Years of life lost"
      subtitle={`${subject.label}, ${year}${limitAge ? `, before age ${limitAge}` : ""}`}
      query={query}
      controls={controls}
    >
      {(data) => {
        const table = data.population?.mortality?.decrementTable;
        if (!table?.yearsOfLifeLost) return null;
        const { total, perDeath } = table.yearsOfLifeLost;
        const rows = table.causes
          .flatMap(({ name, yearsOfLifeLost }) => (yearsOfLifeLost ? [{ name, ...yearsOfLifeLost }] : []))
          .toSorted((a, b) => b.total - a.total);
        const bars = rows.map(({ name, total: value }) => ({ name, value }));
        return {
          lead: (
            <KeyFigures
              figures={[
                { label: "All causes", value: whole(total), note: "years" },
                perDeath != null && { label: "For each death", value: oneDecimal(perDeath), note: "years" },
              ]}
            />
          ),
          chart: (
            <Bars
              label="Causes by the years of life lost to them"
              unit="Years of life lost"
              bars={bars}
              format={whole}
              tickFormat={compact}
            />
          ),
          table: tableOf(rows, [
            { label: "Cause", value: (row) => row.name },
            { label: "Years lost", value: (row) => row.total, format: whole },
            { label: "Share", value: (row) => row.share, format: percent(1) },
            { label: "For each death", hint: "years", value: (row) => row.perDeath, format: oneDecimal },
          ]),
          method: `Each death loses ${limitAge ? `the years until age ${limitAge}` : "the life expectancy at its age"}. ${describeCauses(table)}`,
          warnings: table.warnings,
        };
      }}
    </Panel>
  );
}
