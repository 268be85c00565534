import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { HeatMap, upperAge } from "../charts/heat-map.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { percent, span } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { type Subject, WithSubject } from "../ui/subject.js";
import { tableOf } from "../ui/table.js";
import { improvements } from "./improvement.js";

const RATE_SURFACE = graphql(`
  query RateSurface($population: String!, $sex: Sex!) {
    population(code: $population) {
      mortality(sex: $sex) {
        rates(ages: { to: 100 }) { ages years mx }
      }
    }
  }
`);

const change = percent(1);

export function ImprovementView(): ReactNode {
  return <WithSubject year="none">{(subject) => <ImprovementPanel subject={subject} />}</WithSubject>;
}

function ImprovementPanel({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, years, label } = subject;
  const window = useChoice("smoothing", [1, 3, 5, 7], 5);
  const query = useAnswer(RATE_SURFACE, { population, sex });
  const smoothing =
    window.value === 1
      ? "The observed rates are not smoothed."
      : `Each cell sets the mean observed rate of up to ${window.value} years after it against that of as many before it, over ${window.value} years of age.`;
  return (
    <Panel
      title="Yearly improvement in death rates"
      subtitle={`${label}, ${span(years)}`}
      query={query}
      controls={<Select label="Smoothing" {...window} name={(size) => (size === 1 ? "None" : `Over ${size} years`)} />}
      empty={<Empty title="Improvement needs the rates of two years or more" />}
    >
      {(data) => {
        const rates = data.population?.mortality?.rates;
        if (!rates) return null;
        const cells = improvements(rates, window.value).map((cell) => ({
          ...cell,
          fromAge: rates.ages[cell.row],
          toAge: upperAge(rates.ages, cell.row),
        }));
        return {
          chart: (
            <HeatMap
              label="The yearly fall of death rates, by year and age"
              cells={cells}
              step={0.02}
              format={percent(0)}
              ends={["Rates rose", "Rates fell"]}
              describe={({ fromAge, fromYear, toYear, value }) =>
                `Age ${fromAge}, ${fromYear} to ${toYear}\nRates ${value < 0 ? "rose" : "fell"} by ${change(Math.abs(value))} a year`
              }
            />
          ),
          table: tableOf(cells, [
            { label: "Age", value: (row) => row.fromAge },
            { label: "From", value: (row) => row.fromYear },
            { label: "To", value: (row) => row.toYear },
            { label: "Improvement", hint: "a year", value: (row) => row.value, format: percent(2) },
          ]),
          method: `${smoothing} Upright bands are events of a period; diagonal ones follow a generation. Blank cells have no deaths or no data.`,
        };
      }}
    </Panel>
  );
}
