import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { StoredCoverageFragment } from "../../generated/graphql.js";
import type { Query } from "../api/hooks.js";
import { yearAxis } from "../charts/axes.js";
import { Chart } from "../charts/chart.js";
import { INK, seriesColour } from "../charts/colours.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";

export interface CoverageRow extends StoredCoverageFragment {
  readonly label: string;
}

const ROW_HEIGHT = 36;

/** A cell for each year of each measure and sex, so that a gap shows. */
export function CoveragePanel({
  query,
  name,
  rows,
}: {
  query: Query<unknown>;
  name: string;
  rows: readonly CoverageRow[];
}): ReactNode {
  const cells = rows.flatMap(({ label, years }) => years.map((year) => ({ label, year })));
  return (
    <Panel title="The years covered" subtitle={name} query={query}>
      {() => ({
        chart: (
          <Chart
            label="The years that each measure has"
            options={() => ({
              height: rows.length * ROW_HEIGHT + 44,
              marginTop: 0,
              marginLeft: 4,
              x: yearAxis(),
              y: { type: "band", domain: rows.map(({ label }) => label), axis: null, padding: 0 },
              marks: [
                Plot.barX(cells, {
                  x1: cells.map(({ year }) => year - 0.42),
                  x2: cells.map(({ year }) => year + 0.42),
                  y: "label",
                  insetTop: 20,
                  insetBottom: 4,
                  fill: seriesColour(0),
                  title: cells.map(({ year }) => String(year)),
                }),
                Plot.text(rows, { y: "label", text: "label", frameAnchor: "left", dy: -8, fill: INK, fontSize: 12 }),
              ],
            })}
          />
        ),
        table: tableOf(cells, [
          { label: "Figures", value: (row) => row.label },
          { label: "Year", value: (row) => row.year },
        ]),
        method: "A death rate needs deaths and people of the same sex and year, unless rates themselves are stored.",
      })}
    </Panel>
  );
}
