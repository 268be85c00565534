import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { Notice } from "../api/client.js";
import { useAnswer } from "../api/hooks.js";
import { HeatMap, upperAge } from "../charts/heat-map.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { counted, percent, span } from "../ui/format.js";
import { ownNotices } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { tableOf } from "../ui/table.js";
import { improvements } from "./improvement.js";

const RATE_SURFACE = graphql(`
  query RateSurface($population: String!, $sex: Sex!, $lastYear: Int!) {
    population(code: $population) {
      mortality(sex: $sex) {
        rates(ages: { to: 100 }) { ages years mx }
        lifeTable(year: $lastYear) { warnings { code message } }
      }
    }
  }
`);

/** Of a life table's warnings, those that concern the rates themselves and not how the table was closed. */
const OF_THE_RATES = [
  "MODELLED_DATA",
  "FEW_DEATHS",
  "UNKNOWN_AGES_SPREAD",
  "EXPOSURE_FROM_CENSUS",
  "AGES_REGROUPED",
  "AGES_SPLIT",
];

const change = percent(1);

function warningsOf(years: readonly number[], blankCells: number): Notice[] {
  const longest = Math.max(...years.slice(1).map((year, i) => year - years[i]));
  const messages = [
    longest > 1 && `The data's years are up to ${longest} apart, and a change is spread evenly over its gap.`,
    blankCells > 0 && `${counted(blankCells, "cell is", "cells are")} blank, for want of deaths or of data.`,
  ];
  return ownNotices(...messages);
}

export function ImprovementView(): ReactNode {
  return <WithSubject year="none">{(subject) => <ImprovementPanel subject={subject} />}</WithSubject>;
}

function ImprovementPanel({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, years, label } = subject;
  const smoothing = useChoice("smoothing", [1, 3, 5, 7], 5);
  const query = useAnswer(RATE_SURFACE, { population, sex, lastYear: Math.max(...years) });
  const method =
    smoothing.value === 1
      ? "The observed rates are not smoothed."
      : `Each cell sets the mean observed rate of up to ${smoothing.value} years after it against that of as many before it, over ${smoothing.value} years of age, so a shock spreads to the years around it.`;
  return (
    <Panel
      title="Yearly improvement in death rates"
      subtitle={`${label}, ${span(years)}`}
      query={query}
      controls={
        <Select label="Smoothing" {...smoothing} name={(size) => (size === 1 ? "None" : `Over ${size} years`)} />
      }
      empty={<Empty title="Improvement needs the rates of two years or more" />}
    >
      {(data) => {
        const { rates, lifeTable } = data.population?.mortality ?? {};
        if (!rates) return null;
        const cells = improvements(rates, smoothing.value).map((cell) => ({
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
          method: `${method} Upright bands are events of a period; diagonal ones follow a generation.`,
          warnings: [
            ...(lifeTable?.warnings.filter(({ code }) => OF_THE_RATES.includes(code)) ?? []),
            ...warningsOf(rates.years, rates.ages.length * (rates.years.length - 1) - cells.length),
          ],
          // The rates stand even where the last year has no life table.
          gaps: [],
        };
      }}
    </Panel>
  );
}
