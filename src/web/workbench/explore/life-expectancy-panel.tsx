import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { INK, SURFACE, seriesColour } from "../charts/colours.js";
import { FanChart, hasBands, type YearPoint } from "../charts/fan.js";
import { seriesTable } from "../charts/series-table.js";
import { useAge } from "../subject/coverage.js";
import type { Subject } from "../subject/subject.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { atAge, oneDecimal, sentences, signed, twoDecimals } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { Panel } from "../ui/panel.js";

const LIFE_EXPECTANCY = graphql(`
  query LifeExpectancy($population: String!, $sex: Sex!, $year: Int!, $age: Int!, $to: Int!) {
    population(code: $population) {
      mortality(sex: $sex) {
        lifeExpectancy(age: $age) { year value interval { lower upper } }
        lifeTable(year: $year) { warnings { code message } }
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

/** A series of this many years dwarfs its forecast, so a later start is offered. */
const LONG_SERIES = 60;
const ROUND_YEARS = [1850, 1900, 1950, 1980];

/** Round years, about 20 to 70 years after the data ends. */
function horizonsAfter(lastYear: number): number[] {
  return [20, 30, 40, 50, 70].map((ahead) => Math.round((lastYear + ahead) / 10) * 10);
}

export function LifeExpectancyPanel({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, year, years } = subject;
  const age = useAge(subject);
  const starts = years.length < LONG_SERIES ? [] : ROUND_YEARS.filter((each) => years.indexOf(each) > 0);
  const since = useChoice("since", [years[0], ...starts]);
  const horizons = horizonsAfter(Math.max(...years));
  const to = useChoice("to", horizons, horizons[years.length < 20 ? 0 : 2]);
  const query = useAnswer(LIFE_EXPECTANCY, { population, sex, year, age: age.value, to: to.value });
  const title = `Life expectancy ${atAge(age.value)}`;
  const controls = (
    <>
      <Select label="At age" {...age} />
      {starts.length > 0 && <Select label="Since" {...since} />}
      <Select label="Forecast to" {...to} />
    </>
  );
  return (
    <Panel title={title} subtitle={subject.label} query={query} controls={controls}>
      {(data) => {
        const { lifeExpectancy, lifeTable, forecast } = data.population?.mortality ?? {};
        if (!lifeExpectancy) return null;
        const observed = lifeExpectancy.filter((point) => point.year >= since.value);
        const projected = forecast?.lifeExpectancy ?? [];
        const chosen = lifeExpectancy.find((point) => point.year === year);
        const series = [
          { name: "Observed", colour: INK, points: observed, hasEndLabel: projected.length === 0 },
          { name: "Forecast", colour: seriesColour(0), points: projected },
        ];
        const marker = Plot.dot(
          observed.filter((point) => point === chosen),
          { x: "year", y: "value", r: 4.5, fill: INK, stroke: SURFACE, strokeWidth: 2 },
        );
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
          table: seriesTable(series, "Series"),
          method: sentences(
            "Period life tables.",
            hasBands([{ points: observed }]) && "The grey band is their 95% confidence interval.",
            forecast && `${forecast.description} The fan shows 80% and 95% prediction intervals.`,
          ),
          warnings: [...(lifeTable?.warnings ?? []), ...(forecast?.warnings ?? [])],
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
