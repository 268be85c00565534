import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { Sex } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { INK, seriesColour } from "../charts/colours.js";
import { FanChart } from "../charts/fan.js";
import { seriesTable } from "../charts/series-table.js";
import { addressOf } from "../ui/address.js";
import { atAge, oneDecimal, signed } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { SEX_NAMES } from "../ui/names.js";
import { Panel } from "../ui/panel.js";
import { Stamp } from "../ui/stamp.js";
import { tableOf } from "../ui/table.js";
import { AssumptionsPanel } from "./assumptions-panel.js";

const VERSIONS = graphql(`
  query Versions($name: String!) {
    scenario(name: $name) { versions(first: 1000) { nodes { version note author createdAt population { revision } } } }
  }
`);

const ATTRIBUTION = graphql(`
  query Attribution($baseline: ScenarioRef!, $others: [ScenarioRef!]!, $sex: Sex!, $age: Int!) {
    comparison(baseline: $baseline, others: $others) {
      attribution(sex: $sex, age: $age) { data { year value } assumptions { year value } }
    }
  }
`);

const OUTTURN = graphql(`
  query Outturn($name: String!, $version: Int, $sex: Sex!, $age: Int!) {
    scenario(name: $name, version: $version) {
      outturn(sex: $sex, age: $age) { year forecast { ...Point } observed { year value } error covered }
    }
  }
`);

interface HistoryProps {
  readonly name: string;
  readonly version: number;
  readonly sex: Sex;
  readonly age: number;
}

function subtitleOf({ name, sex, age }: Omit<HistoryProps, "version">): string {
  return `${name}; life expectancy ${atAge(age)}, ${SEX_NAMES[sex].toLowerCase()}`;
}

export function VersionsPanel({ name, sex }: HistoryProps): ReactNode {
  const query = useAnswer(VERSIONS, { name });
  return (
    <Panel title="Versions" query={query}>
      {(data) => ({
        table: tableOf(data.scenario?.versions?.nodes ?? [], [
          {
            label: "Version",
            value: (row) => row.version,
            show: ({ version }) => (
              <Link href={addressOf("/scenarios/view", { scenario: name, version, sex })}>Version {version}</Link>
            ),
          },
          { label: "Why", value: (row) => row.note, show: ({ note }) => <div className="prose">{note}</div> },
          { label: "Data revision", value: (row) => row.population.revision },
          { label: "Saved", value: (row) => row.createdAt, show: (row) => <Stamp {...row} /> },
        ]),
        method: "Each version keeps its data, its methods and its figures.",
      })}
    </Panel>
  );
}

/** How a version differs from the one before, and why. */
export function ChangePanels({ name, version, sex, age }: HistoryProps): ReactNode {
  const compared = { baseline: { name, version: version - 1 }, others: [{ name, version }], sex };
  const query = useAnswer(ATTRIBUTION, { ...compared, age });
  return (
    <>
      <Panel
        title={`What changed since version ${version - 1}`}
        subtitle={subtitleOf({ name, sex, age })}
        query={query}
      >
        {({ comparison }) => {
          const { data = [], assumptions = [] } = comparison?.attribution?.at(-1) ?? {};
          const series = [
            { name: "From newer data", colour: seriesColour(0), points: data },
            { name: "From assumptions and methods", colour: seriesColour(1), points: assumptions },
          ];
          return {
            chart: (
              <FanChart
                label="The two parts of the change"
                unit="Years of life expectancy"
                series={series}
                format={signed(2)}
                hasZero
                hasLegend
              />
            ),
            table: seriesTable(series, "Part", "Change"),
            method: "The data is changed first, and then the assumptions. The two parts add up to the whole change.",
          };
        }}
      </Panel>
      <AssumptionsPanel {...compared} />
    </>
  );
}

export function OutturnPanel(props: HistoryProps): ReactNode {
  const query = useAnswer(OUTTURN, props);
  const rows = query.data?.scenario?.outturn ?? [];
  if (rows.length === 0 && query.errors.length === 0)
    return (
      !query.isLoading && (
        <p className="hint">None of its forecast years has been observed yet, so how it has fared is not known.</p>
      )
    );
  const judged = rows.filter(({ covered }) => covered != null);
  const series = [
    { name: "Forecast", colour: seriesColour(0), points: rows.map(({ forecast }) => forecast) },
    { name: "Observed since", colour: INK, points: rows.map(({ observed }) => observed) },
  ];
  return (
    <Panel title="How it has fared" subtitle={subtitleOf(props)} query={query}>
      {() => ({
        lead: (
          <KeyFigures
            figures={[
              judged.length > 0 && {
                label: "Inside its 95% interval",
                value: `${judged.filter(({ covered }) => covered).length} of ${judged.length}`,
                note: "years",
              },
            ]}
          />
        ),
        chart: (
          <FanChart
            label="The forecast beside what happened"
            unit="Years of life left"
            series={series}
            format={oneDecimal}
            hasLegend
          />
        ),
        table: seriesTable(series, "Series"),
        method: "This version's forecast, beside the newest data.",
      })}
    </Panel>
  );
}
