import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { compact, type Format, twoDecimals } from "../ui/format.js";
import { yAxis, yearAxis } from "./axes.js";
import { Chart, NARROW } from "./chart.js";
import { FAINT, MUTED } from "./colours.js";
import { endLabels, endMargin, tip } from "./marks.js";

interface Band {
  readonly lower: number;
  readonly upper: number;
}

export interface YearPoint {
  readonly year: number;
  readonly value?: number | null;
  /** The 95% interval. */
  readonly interval?: Band | null;
  /** The 80% interval, drawn darker. */
  readonly likely?: Band | null;
}

export interface YearSeries {
  readonly name: string;
  readonly colour: string;
  readonly points: readonly YearPoint[];
  readonly isDashed?: boolean;
  readonly hasEndLabel?: boolean;
}

interface FanProps {
  readonly label: string;
  readonly unit: string;
  readonly series: readonly YearSeries[];
  readonly format: Format;
  /** The last observed year, if a forecast follows it. */
  readonly origin?: number;
  readonly hasZero?: boolean;
  readonly hasLegend?: boolean;
  readonly marks?: Plot.Markish;
  /** For the figures under the pointer. Default: two decimals. */
  readonly precise?: Format;
}

/** Series over the years, each with its intervals. */
export function FanChart(props: FanProps): ReactNode {
  const { label, unit, series, format, origin, hasZero, hasLegend, marks, precise = twoDecimals } = props;
  const known = series.flatMap(({ name, points }) =>
    points.filter(({ value }) => value != null).map((point) => ({ ...point, name })),
  );
  const ends = series.flatMap(({ points, colour, hasEndLabel = true }) => {
    const last = points.findLast(({ value }) => value != null);
    return hasEndLabel && last?.value != null
      ? [{ x: last.year, y: last.value, text: format(last.value), colour }]
      : [];
  });
  const isLarge = known.some(({ value }) => Math.abs(value ?? 0) >= 10_000);
  const bandOpacity = series.length > 2 ? 0.09 : 0.14;
  return (
    <Chart
      label={label}
      legend={
        hasLegend
          ? series
              .filter(({ name }, i) => series.findIndex((each) => each.name === name) === i)
              .map((each) => ({ ...each, shape: each.isDashed ? "dashes" : "line" }))
          : undefined
      }
      options={(width) => ({
        height: width < NARROW ? 280 : 340,
        marginRight: ends.length > 0 ? endMargin(ends) : 16,
        x: yearAxis(),
        y: yAxis(unit, { nice: true, ...(isLarge && { tickFormat: compact }) }),
        marks: [
          hasZero ? Plot.ruleY([0], { stroke: MUTED }) : null,
          origin === undefined ? null : originMarks(origin),
          series.map(({ points, colour }) => [
            band(points, "interval", colour, bandOpacity),
            band(points, "likely", colour, 0.18),
          ]),
          series.map(line),
          marks,
          endLabels(ends),
          tip(
            known,
            (point) => point.year,
            (point) => point.value,
            (point) => describe(point, precise),
            series.length > 2 ? Plot.pointer : Plot.pointerX,
          ),
        ],
      })}
    />
  );
}

export function hasBands(series: readonly Pick<YearSeries, "points">[]): boolean {
  return series.some(({ points }) => points.some(({ interval }) => interval));
}

function band(
  points: readonly YearPoint[],
  which: "interval" | "likely",
  fill: string,
  fillOpacity: number,
): Plot.Markish {
  if (!points.some((point) => point[which])) return null;
  const [y1, y2] = [points.map((point) => point[which]?.lower), points.map((point) => point[which]?.upper)];
  return Plot.areaY(points, { x: "year", y1, y2, fill, fillOpacity });
}

const FEW_POINTS = 12;

function line({ points, colour, isDashed }: YearSeries): Plot.Markish {
  const position = { x: "year", y: "value" };
  return [
    Plot.line(points, { ...position, stroke: colour, strokeWidth: 2, strokeDasharray: isDashed ? "5 4" : undefined }),
    points.length <= FEW_POINTS ? Plot.dot(points, { ...position, fill: colour, r: 3 }) : null,
  ];
}

function originMarks(origin: number): Plot.Markish {
  const caption = { frameAnchor: "top", fill: MUTED, dy: 6 } as const;
  return [
    Plot.ruleX([origin], { stroke: FAINT }),
    Plot.textX([origin], { ...caption, text: () => "Observed", textAnchor: "end", dx: -8 }),
    Plot.textX([origin], { ...caption, text: () => "Forecast", textAnchor: "start", dx: 8 }),
  ];
}

function describe({ name, year, value, interval }: YearPoint & { name: string }, format: Format): string {
  const range = interval ? `\n95%: ${format(interval.lower)} to ${format(interval.upper)}` : "";
  return `${name}\n${year}: ${format(value ?? 0)}${range}`;
}
