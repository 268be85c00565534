import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { seriesColour } from "../charts/colours.js";
import { SeriesName } from "../charts/legend.js";
import { Panel } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { tableOf } from "../ui/table.js";
import { type Compared, labelsOf } from "./compared.js";

const ASSUMPTIONS = graphql(`
  query Assumptions($baseline: ScenarioRef!, $others: [ScenarioRef!]!, $sex: Sex!) {
    comparison(baseline: $baseline, others: $others) {
      assumptions(sex: $sex) {
        scenario { name version }
        changes { path baseline value }
      }
    }
  }
`);

/** `adjustments.0` is "Adjustment 1", and `forecast.jumpOff` is "Forecast: jump off". */
function inWords(path: string): string {
  const words = path
    .replaceAll(/s\.(\d+)/g, (_, index: string) => ` ${Number(index) + 1}`)
    .replaceAll(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replaceAll(".", ": ");
  return words[0].toUpperCase() + words.slice(1);
}

export function AssumptionsPanel(compared: Compared): ReactNode {
  const query = useAnswer(ASSUMPTIONS, compared);
  return (
    <Panel
      title="What differs in their definitions"
      query={query}
      empty={<Empty title="These scenarios assume the same" />}
    >
      {(data) => {
        const assumptions = data.comparison?.assumptions ?? [];
        const labels = labelsOf(assumptions.map(({ scenario }) => scenario));
        return {
          table: tableOf(
            assumptions.flatMap(({ changes }, i) => changes.map((change) => ({ ...change, i }))),
            [
              {
                label: "Scenario",
                value: ({ i }) => labels[i],
                show: ({ i }) => (
                  <div className="prose">
                    <SeriesName name={labels[i]} colour={seriesColour(i)} />
                  </div>
                ),
              },
              {
                label: "Assumption",
                value: (row) => row.path,
                show: (row) => <span className="unbroken">{inWords(row.path)}</span>,
              },
              { label: "In the baseline", value: (row) => row.baseline },
              {
                label: "In this scenario",
                value: (row) => row.value,
                show: (row) => <div className="prose">{row.value ?? "–"}</div>,
              },
            ],
          ),
          method: "Every assumption is compared, with its defaults filled in.",
        };
      }}
    </Panel>
  );
}
