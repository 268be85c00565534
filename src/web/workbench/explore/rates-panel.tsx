import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { middleAge, rateAxis, xAxis } from "../charts/axes.js";
import { Chart } from "../charts/chart.js";
import { INK, MUTED, seriesColour } from "../charts/colours.js";
import { tip } from "../charts/marks.js";
import type { Subject } from "../subject/subject.js";
import { ageInterval, fixed, sentences, threeDigits } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { describeTable } from "./life-table-query.js";

const DEATH_RATES = graphql(`
  query DeathRates($population: String!, $sex: Sex!, $year: Int!, $earlier: Int!, $hasEarlier: Boolean!) {
    population(code: $population) {
      mortality(sex: $sex) {
        observations(year: $year) { age width mx }
        earlier: observations(year: $earlier) @include(if: $hasEarlier) { age width mx }
        lifeTable(year: $year) {
          rows { age width mx }
          ...TableMethod
        }
      }
    }
  }
`);

interface Rate {
  readonly age: number;
  readonly width?: number | null;
  readonly mx?: number | null;
}

/** The rates that a log scale can show, each at its group's middle age. */
function drawable(rates: readonly Rate[]): (Rate & { mx: number; middle: number })[] {
  return rates.flatMap(({ mx, age, width }) => (mx ? [{ age, width, mx, middle: middleAge({ age, width }) }] : []));
}

export function RatesPanel({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, year, years } = subject;
  const query = useAnswer(DEATH_RATES, { population, sex, year, earlier: years[0], hasEarlier: years[0] < year });
  return (
    <Panel title="Death rates" subtitle={`${subject.label}, ${year}`} query={query}>
      {(data) => {
        const { observations, earlier, lifeTable } = data.population?.mortality ?? {};
        if (!observations) return null;
        const series = [
          { name: `Observed in ${year}`, colour: seriesColour(0), shape: "dot", rates: observations },
          { name: "Life table", colour: INK, shape: "line", rates: lifeTable?.rows ?? [] },
          { name: `Observed in ${years[0]}`, colour: MUTED, shape: "dashes", rates: earlier ?? [] },
        ] as const;
        const [dots, line, past] = series.map(({ rates }) => drawable(rates));
        const position = { x: "middle", y: "mx" };
        return {
          chart: (
            <Chart
              label="Death rates by age, on a log scale"
              legend={series.filter(({ rates }) => rates.length > 0)}
              options={() => ({
                height: 300,
                x: xAxis("Age (years)"),
                y: { type: "log" },
                marks: [
                  rateAxis([...dots, ...line, ...past].map((rate) => rate.mx)),
                  Plot.line(past, { ...position, stroke: MUTED, strokeWidth: 1, strokeDasharray: "3 3" }),
                  Plot.line(line, { ...position, stroke: INK, strokeWidth: 1 }),
                  Plot.dot(dots, { ...position, fill: seriesColour(0), r: 2.2 }),
                  tip(
                    dots,
                    (rate) => rate.middle,
                    (rate) => rate.mx,
                    (rate) => `Age ${ageInterval(rate)}\n${threeDigits(1000 * rate.mx)} per 1,000`,
                  ),
                ],
              })}
            />
          ),
          table: tableOf(
            series.flatMap(({ name, rates }) => rates.map((rate) => ({ ...rate, name }))),
            [
              { label: "Series", value: (row) => row.name },
              { label: "Age", value: (row) => row.age, show: ageInterval },
              { label: "Death rate", hint: "per person-year", value: (row) => row.mx, format: fixed(6) },
            ],
          ),
          method: sentences(
            lifeTable && describeTable(lifeTable, lifeTable.rows[0].age),
            observations.some(({ width }) => (width ?? 1) > 1) && "Age groups are drawn at their middle.",
            observations.some(({ mx }) => mx === 0) && "Rates of zero are not drawn.",
          ),
          warnings: lifeTable?.warnings,
        };
      }}
    </Panel>
  );
}
