import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { Format } from "../ui/format.js";
import { Chart } from "./chart.js";
import { FAINT, INK, seriesColour, xAxis } from "./marks.js";

export interface Bar {
  readonly name: string;
  readonly value: number;
  readonly colour?: string;
}

interface BarsProps {
  readonly label: string;
  readonly unit: string;
  readonly bars: readonly Bar[];
  readonly format: Format;
  readonly tickFormat?: Format;
  /** Holds the axis still while the values change. */
  readonly reach?: number;
}

const ROW_HEIGHT = 42;
const FONT_SIZE = 13;
const VALUE_WIDTH = 80;

/** Horizontal bars in the order given. Each has its name above it, which leaves room for long names at any width. */
export function Bars({ label, unit, bars, format, tickFormat, reach = 0 }: BarsProps): ReactNode {
  const values = bars.map((bar) => bar.value);
  const y = [...bars.keys()];
  const caption = { y, dy: -9, fill: INK, fontSize: FONT_SIZE };
  return (
    <Chart
      label={label}
      options={(width) => ({
        height: bars.length * ROW_HEIGHT + 44,
        marginTop: 0,
        marginLeft: 12,
        x: xAxis(unit, {
          domain: [Math.min(0, ...values), Math.max(reach, ...values) || 1],
          nice: true,
          ...(tickFormat && { tickFormat }),
        }),
        y: { type: "band", axis: null, padding: 0 },
        marks: [
          Plot.barX(bars, {
            x: "value",
            y,
            fill: bars.map(({ value, colour }) => colour ?? seriesColour(value < 0 ? 1 : 0)),
            insetTop: 23,
            insetBottom: 9,
            r: 2,
          }),
          Plot.tickX(bars, { x: 0, y, stroke: FAINT, insetTop: 21, insetBottom: 7 }),
          Plot.text(bars, {
            ...caption,
            text: "name",
            frameAnchor: "left",
            lineWidth: (width - VALUE_WIDTH) / FONT_SIZE / 1.15,
            textOverflow: "ellipsis",
          }),
          Plot.text(bars, {
            ...caption,
            text: values.map((value) => format(value)),
            frameAnchor: "right",
            fontWeight: 600,
          }),
        ],
      })}
    />
  );
}
