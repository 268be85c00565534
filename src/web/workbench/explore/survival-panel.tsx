import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { LifeTableQuery } from "../../generated/graphql.js";
import type { Query } from "../api/hooks.js";
import { xAxis, yAxis } from "../charts/axes.js";
import { Chart } from "../charts/chart.js";
import { INK, SURFACE, seriesColour } from "../charts/colours.js";
import { tip } from "../charts/marks.js";
import type { Subject } from "../subject/subject.js";
import { percent } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { describeTable } from "./life-table-query.js";

const LANDMARK_AGES = [65, 80, 90];
/** In years of age. */
const ROOM_FOR_LABEL = 20;
const LEFT_BELOW = { textAnchor: "end", dx: -9, dy: 8 } as const;
const RIGHT_ABOVE = { textAnchor: "start", dx: 9, dy: -8 } as const;
const [roughShare, share] = [percent(0), percent(1)];

export function SurvivalPanel({ subject, query }: { subject: Subject; query: Query<LifeTableQuery> }): ReactNode {
  return (
    <Panel title="Survival" subtitle={`${subject.label}, ${subject.year}`} query={query}>
      {(data) => {
        const table = data.population?.mortality?.lifeTable;
        if (!table) return null;
        const [first] = table.rows;
        const points = table.rows.map(({ age, lx }) => ({ age, alive: lx / first.lx }));
        const landmarks = points.filter(({ age }) => age > first.age && LANDMARK_AGES.includes(age));
        const position = { x: "age", y: "alive" };
        return {
          chart: (
            <Chart
              label="The share still alive at each age"
              options={() => ({
                height: 328,
                x: xAxis("Age (years)"),
                y: yAxis(`Still alive, of those ${first.age === 0 ? "born" : `aged ${first.age}`}`, {
                  domain: [0, 1],
                  tickFormat: roughShare,
                }),
                marks: [
                  Plot.areaY(points, { ...position, fill: seriesColour(0), fillOpacity: 0.1, curve: "monotone-x" }),
                  Plot.line(points, { ...position, stroke: seriesColour(0), strokeWidth: 2, curve: "monotone-x" }),
                  Plot.dot(landmarks, { ...position, r: 4, fill: seriesColour(0), stroke: SURFACE, strokeWidth: 2 }),
                  landmarks.map((point) =>
                    Plot.text([point], {
                      ...position,
                      text: [`${roughShare(point.alive)} reach ${point.age}`],
                      fill: INK,
                      ...(point.age - first.age < ROOM_FOR_LABEL ? RIGHT_ABOVE : LEFT_BELOW),
                    }),
                  ),
                  tip(
                    points,
                    (point) => point.age,
                    (point) => point.alive,
                    ({ age, alive }) => `${share(alive)} reach ${age}`,
                  ),
                ],
              })}
            />
          ),
          table: tableOf(points, [
            { label: "Age", value: (row) => row.age },
            { label: "Share alive", value: (row) => row.alive, format: percent(2) },
          ]),
          method: describeTable(table, first.age),
          warnings: table.warnings,
        };
      }}
    </Panel>
  );
}
