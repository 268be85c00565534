import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { FanChart, type YearPoint } from "../charts/fan.js";
import { INK, SURFACE, seriesColour } from "../charts/marks.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { KeyFigures } from "../ui/figures.js";
import { atAge, oneDecimal, signed, twoDecimals } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import type { Subject } from "../ui/subject.js";
import { type Column, tableOf } from "../ui/table.js";

const LIFE_EXPECTANCY = graphql(`
  query LifeExpectancy($population: String!, $sex: Sex!, $age: Int!, $to: Int!) {
    population(code: $population) {
      mortality(sex: $sex) {
        lifeExpectancy(age: $age) { year value interval { lower upper } }
        forecast(spec: { to: $to }) {
          origin
          description
          warnings { code message }
          lifeExpectancy(age: $age) {
            year
            value
            interval { lower upper }
            likely: interval(level: 0.8) { lower upper }
          }
        }
      }
    }
  }
`);

const AGES = [0, 15, 40, 65, 80];

export const YEAR_COLUMNS: readonly Column<YearPoint>[] = [
  { label: "Year", value: (row) => row.year },
  { label: "Life expectancy", hint: "years", value: (row) => row.value, format: twoDecimals },
  { label: "Lower limit", hint: "95%", value: (row) => row.interval?.lower, format: twoDecimals },
  { label: "Upper limit", hint: "95%", value: (row) => row.interval?.upper, format: twoDecimals },
];

/** Round years, about 20 to 70 years after the data ends. */
function horizonsAfter(lastYear: number): number[] {
  return [20, 30, 40, 50, 70].map((ahead) => Math.round((lastYear + ahead) / 10) * 10);
}

/** `firstAge` is where the population's tables start, and null until that is known. */
export function LifeExpectancyPanel({ subject, firstAge }: { subject: Subject; firstAge: number | null }): ReactNode {
  const { population, sex, year, years } = subject;
  const youngest = firstAge ?? 0;
  const age = useChoice("age", [youngest, ...AGES.filter((each) => each > youngest)]);
  const horizons = horizonsAfter(Math.max(...years));
  const to = useChoice("to", horizons, horizons[years.length < 20 ? 0 : 2]);
  const query = useAnswer(
    LIFE_EXPECTANCY,
    firstAge === null ? null : { population, sex, age: age.value, to: to.value },
  );
  const title = `Life expectancy ${atAge(age.value)}`;
  const controls = (
    <>
      <Select label="At age" {...age} />
      <Select label="Forecast to" {...to} />
    </>
  );
  return (
    <Panel title={title} subtitle={subject.label} query={query} controls={controls}>
      {(data) => {
        const { lifeExpectancy: observed, forecast } = data.population?.mortality ?? {};
        if (!observed) return null;
        const projected = forecast?.lifeExpectancy ?? [];
        const chosen = observed.find((point) => point.year === year);
        const series = [
          { name: "Observed", colour: INK, points: observed, hasEndLabel: projected.length === 0 },
          { name: "Forecast", colour: seriesColour(0), points: projected },
        ];
        const marker =
          chosen && Plot.dot([chosen], { x: "year", y: "value", r: 4.5, fill: INK, stroke: SURFACE, strokeWidth: 2 });
        return {
          lead: (
            <Headline first={observed.find((point) => point.value != null)} chosen={chosen} last={projected.at(-1)} />
          ),
          chart: (
            <FanChart
              label={`${title} by year`}
              unit="Years of life left"
              series={series}
              format={oneDecimal}
              origin={projected.length > 0 ? forecast?.origin : undefined}
              marks={marker}
            />
          ),
          table: tableOf(
            series.flatMap(({ name, points }) => points.map((point: YearPoint) => ({ ...point, name }))),
            [...YEAR_COLUMNS, { label: "Kind", value: (row) => row.name }],
          ),
          method: `Period life tables. ${forecast ? `${forecast.description} The fan shows 80% and 95% prediction intervals.` : ""}`,
          warnings: forecast?.warnings,
        };
      }}
    </Panel>
  );
}

function Headline({ first, chosen, last }: Partial<Record<"first" | "chosen" | "last", YearPoint>>): ReactNode {
  const range = last?.interval && ` (${oneDecimal(last.interval.lower)} to ${oneDecimal(last.interval.upper)})`;
  return (
    <KeyFigures
      figures={[
        chosen?.value != null && { label: `In ${chosen.year}`, value: twoDecimals(chosen.value), note: "years" },
        chosen?.value != null &&
          first?.value != null &&
          first.year < chosen.year && {
            label: `Since ${first.year}`,
            value: signed(2)(chosen.value - first.value),
            note: "years",
          },
        last?.value != null && {
          label: `Forecast for ${last.year}`,
          value: oneDecimal(last.value),
          note: `years${range ?? ""}`,
        },
      ]}
    />
  );
}
