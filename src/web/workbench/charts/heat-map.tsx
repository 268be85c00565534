import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { Format } from "../ui/format.js";
import { yAxis, yearAxis } from "./axes.js";
import { Chart, NARROW } from "./chart.js";
import { DIVERGING } from "./colours.js";
import { tip } from "./marks.js";
import { Ramp } from "./ramp.js";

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

/** Values on either side of zero, by year and age. */
export function HeatMap<Cell extends HeatCell>(props: HeatMapProps<Cell>): ReactNode {
  const { label, cells, step, format, ends, isHighBad, describe } = props;
  const limits = [-3, -2, -1, 0, 1, 2, 3].map((multiple) => multiple * step);
  const colours = isHighBad ? DIVERGING.toReversed() : DIVERGING;
  return (
    <>
      <Ramp colours={colours} limits={limits} format={format} ends={ends} />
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
