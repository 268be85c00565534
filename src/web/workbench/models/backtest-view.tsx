import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { BacktestMethod, MethodScoreFragment, ModelFamily } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { yAxis, yearAxis } from "../charts/axes.js";
import { Chart } from "../charts/chart.js";
import { SERIES_COLOURS, seriesColour } from "../charts/colours.js";
import { SeriesName } from "../charts/legend.js";
import { tip } from "../charts/marks.js";
import { useAge } from "../subject/coverage.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { useChoice, useChoices } from "../ui/address.js";
import { Checks } from "../ui/checks.js";
import { Select } from "../ui/controls.js";
import { atAge, counted, percent, signed, twoDecimals } from "../ui/format.js";
import { attributed } from "../ui/notices.js";
import { Panel, type Result } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { useFamilies, WithFamilies } from "./families.js";

const BACKTEST = graphql(`
  query Backtest($population: String!, $sex: Sex!, $spec: BacktestSpec!) {
    population(code: $population) {
      mortality(sex: $sex) {
        backtest(spec: $spec) {
          origins
          results { ...MethodScore }
        }
      }
    }
  }

  fragment MethodScore on BacktestResult {
    label
    rank
    overall {
      lifeExpectancy { mae me }
      rates { mape }
      coverage
      intervalWidth
    }
    byHorizon { horizon score { lifeExpectancy { mae } } }
    warnings { code message }
  }
`);

/** The families that the recommended method is tried against, until others are chosen. */
const RIVALS: readonly ModelFamily[] = [
  "LEE_CARTER",
  "LEE_MILLER",
  "BOOTH_MAINDONALD_SMITH",
  "HYNDMAN_ULLAH",
  "LI_LEE",
];
type ColourOf = (label: string) => string;

/** Enough to score intervals, and quick. */
const PATHS = 500;

export function BacktestView(): ReactNode {
  return (
    <WithFamilies>
      <WithSubject year="none">{(subject) => <Backtest subject={subject} />}</WithSubject>
    </WithFamilies>
  );
}

function Backtest({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, years } = subject;
  const { labelOf, values } = useFamilies();
  const rivals = useChoices("family", values, RIVALS);
  const methods: BacktestMethod[] = [
    { label: "Recommended" },
    ...rivals.chosen.map((family) => ({ label: labelOf(family), models: [{ family }] })),
  ];
  const colourOf: ColourOf = (label) => seriesColour(methods.findIndex((method) => method.label === label));
  const horizon = useChoice("horizon", [3, 5, 10, 15, 20], years.length < 25 ? 3 : 10);
  const age = useAge(subject);
  const query = useAnswer(BACKTEST, {
    population,
    sex,
    spec: { methods, horizon: horizon.value, age: age.value, paths: PATHS },
  });
  const backtest = query.data?.population?.mortality?.backtest;
  const subtitle = `${subject.label}, life expectancy ${atAge(age.value)}`;
  const method = `Each method forecast from ${backtest?.origins.join(", ")} without sight of later data, and was scored against what happened.`;
  const controls = (
    <>
      <Select label="Looking ahead" {...horizon} name={(count) => counted(count, "year")} />
      <Select label="At age" {...age} />
    </>
  );
  return (
    <>
      <details className="card">
        <summary>Models to try</summary>
        <Checks
          label={`Up to ${SERIES_COLOURS - 1}, beside the recommended one`}
          {...rivals}
          most={SERIES_COLOURS - 1}
          name={labelOf}
        />
      </details>
      <Panel title="Which method would have forecast best" subtitle={subtitle} query={query} controls={controls}>
        {() => backtest && rankingOf(backtest.results, method, colourOf)}
      </Panel>
      {backtest && (
        <Panel title="How the error grows" subtitle={subtitle} query={query}>
          {() => errorsOf(backtest.results, method, colourOf)}
        </Panel>
      )}
    </>
  );
}

function rankingOf(results: readonly MethodScoreFragment[], method: string, colourOf: ColourOf): Result {
  return {
    table: tableOf(results, [
      { label: "Rank", value: (row) => row.rank },
      {
        label: "Method",
        value: (row) => row.label,
        show: ({ label }) => <SeriesName name={label} colour={colourOf(label)} shape="line" />,
      },
      {
        label: "Mean error",
        hint: "absolute, years",
        value: (row) => row.overall.lifeExpectancy?.mae,
        format: twoDecimals,
      },
      {
        label: "Bias",
        hint: "observed less forecast",
        value: (row) => row.overall.lifeExpectancy?.me,
        format: signed(2),
      },
      { label: "Coverage", hint: "of 95% intervals", value: (row) => row.overall.coverage, format: percent(0) },
      { label: "Width", hint: "of those, years", value: (row) => row.overall.intervalWidth, format: twoDecimals },
      { label: "Error of rates", hint: "absolute, %", value: (row) => row.overall.rates?.mape, format: twoDecimals },
    ]),
    method: `${method} Ranked by the mean absolute error of life expectancy; intervals from ${PATHS} paths.`,
    warnings: attributed(results.map(({ label, warnings }) => ({ name: label, warnings }))),
  };
}

function errorsOf(results: readonly MethodScoreFragment[], method: string, colourOf: ColourOf): Result {
  const points = results.flatMap(({ label, byHorizon }) =>
    byHorizon.flatMap(({ horizon, score }) =>
      score.lifeExpectancy ? [{ label, horizon, error: score.lifeExpectancy.mae, colour: colourOf(label) }] : [],
    ),
  );
  return {
    chart: (
      <Chart
        label="The error of each method by the number of years ahead"
        legend={[...new Set(points.map(({ label }) => label))].map((name) => ({
          name,
          colour: colourOf(name),
          shape: "line",
        }))}
        options={() => ({
          height: 320,
          x: yearAxis("Years ahead"),
          y: yAxis("Mean absolute error (years)", { zero: true, nice: true }),
          marks: [
            Plot.line(points, { x: "horizon", y: "error", z: "label", stroke: "colour", strokeWidth: 2 }),
            tip(
              points,
              (point) => point.horizon,
              (point) => point.error,
              ({ label, error }) => `${label}\n${twoDecimals(error)} years`,
              Plot.pointer,
            ),
          ],
        })}
      />
    ),
    table: tableOf(points, [
      { label: "Method", value: (row) => row.label },
      { label: "Years ahead", value: (row) => row.horizon },
      { label: "Mean error", hint: "absolute, years", value: (row) => row.error, format: twoDecimals },
    ]),
    method,
  };
}
