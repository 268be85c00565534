import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { Format } from "../ui/format.js";
import { yAxis, yearAxis } from "./axes.js";
import { Chart, NARROW } from "./chart.js";
import { tip } from "./marks.js";

export interface HeatCell {
  readonly fromYear: number;
  readonly toYear: number;
  readonly fromAge: number;
  readonly toAge: number;
  readonly value: number;
}

interface HeatMapProps<Cell> {
  readonly label: string;
  readonly cells: readonly Cell[];
  /** The width of each class of values, of which there are four on either side of zero. */
  readonly step: number;
  readonly format: Format;
  /** What the lowest and the highest values mean. */
  readonly ends: readonly [string, string];
  /** Draws high values, not low ones, in the colour of bad news. */
  readonly isHighBad?: boolean;
  readonly describe: (cell: Cell) => string;
}

const COLOURS = Array.from({ length: 8 }, (_, i) => `var(--diverging-${i + 1})`);

/** Values on either side of zero, by year and age. */
export function HeatMap<Cell extends HeatCell>(props: HeatMapProps<Cell>): ReactNode {
  const { label, cells, step, format, ends, isHighBad, describe } = props;
  const limits = [-3, -2, -1, 0, 1, 2, 3].map((multiple) => multiple * step);
  const colours = isHighBad ? COLOURS.toReversed() : COLOURS;
  return (
    <>
      <div className="ramp">
        <span>{ends[0]}</span>
        <ol>
          {colours.map((colour, i) => (
            <li key={colour} style={{ borderColor: colour }}>
              {i > 0 && <span>{format(limits[i - 1])}</span>}
            </li>
          ))}
        </ol>
        <span>{ends[1]}</span>
      </div>
      <Chart
        label={label}
        options={(width) => ({
          height: width < NARROW ? 380 : 480,
          marginLeft: 34,
          x: yearAxis(),
          y: yAxis("Age (years)", { grid: false }),
          color: { type: "threshold", domain: limits, range: colours },
          marks: [
            Plot.rect(cells, {
              x1: "fromYear",
              x2: "toYear",
              y1: "fromAge",
              y2: "toAge",
              fill: "value",
              shapeRendering: "crispEdges",
            }),
            tip(
              cells,
              (cell) => (cell.fromYear + cell.toYear) / 2,
              (cell) => (cell.fromAge + cell.toAge) / 2,
              describe,
              Plot.pointer,
            ),
          ],
        })}
      />
    </>
  );
}

/** Where an age interval ends on a chart. The last one is drawn as wide as the one before it. */
export function upperAge(ages: readonly number[], i: number): number {
  return ages[i + 1] ?? ages[i] + (i > 0 ? ages[i] - ages[i - 1] : 1);
}
