import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { Format } from "../ui/format.js";
import { xAxis } from "./axes.js";
import { Chart } from "./chart.js";
import { FAINT, INK, seriesColour } from "./colours.js";

interface Bar {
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
  /** The axis goes at least this far, so that it can stay still while the values change. */
  readonly leastMaximum?: number;
}

const ROW_HEIGHT = 42;
const FONT_SIZE = 13;
const DIGIT_WIDTH = 8;

/** Horizontal bars in the order given. Each has its name above it, which leaves room for long names at any width. */
export function Bars({ label, unit, bars, format, tickFormat, leastMaximum = 0 }: BarsProps): ReactNode {
  const values = bars.map((bar) => bar.value);
  const figures = values.map((value) => format(value));
  const [low, high] = [Math.min(0, ...values), Math.max(leastMaximum, ...values)];
  const y = [...bars.keys()];
  const text = { y, fill: INK, fontSize: FONT_SIZE, textAnchor: "start" } as const;
  return (
    <Chart
      label={label}
      options={(width) => ({
        height: bars.length * ROW_HEIGHT + 44,
        marginTop: 0,
        marginLeft: 1,
        marginRight: DIGIT_WIDTH * (1 + Math.max(...figures.map((figure) => figure.length))),
        x: xAxis(unit, {
          domain: [low, low === high ? 1 : high],
          ...(tickFormat && { tickFormat }),
        }),
        y: { type: "band", axis: null, padding: 0 },
        marks: [
          Plot.barX(bars, {
            x: "value",
            y,
            fill: bars.map(({ value, colour }) => colour ?? seriesColour(value < 0 ? 1 : 0)),
            insetTop: 22,
            insetBottom: 8,
            r: 2,
          }),
          Plot.tickX(bars, { x: 0, y, stroke: FAINT, insetTop: 20, insetBottom: 6 }),
          Plot.text(bars, {
            ...text,
            text: "name",
            frameAnchor: "left",
            dy: -10,
            lineWidth: width / FONT_SIZE / 1.1,
            textOverflow: "ellipsis",
          }),
          Plot.text(bars, {
            ...text,
            text: figures,
            x: values.map((value) => Math.max(0, value)),
            dx: 7,
            dy: 7,
            fontWeight: 600,
          }),
        ],
      })}
    />
  );
}
