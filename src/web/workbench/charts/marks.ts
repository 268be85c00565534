import * as Plot from "@observablehq/plot";
import { significant } from "../ui/format.js";

export const INK = "var(--ink)";
export const MUTED = "var(--muted)";
export const FAINT = "var(--faint)";
export const SURFACE = "var(--surface)";
export const SERIES_COLOURS = 7;

export function seriesColour(i: number): string {
  return `var(--series-${(i % SERIES_COLOURS) + 1})`;
}

const plain = significant(6);

export function xAxis(label: string, more: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  return {
    label,
    labelArrow: "none",
    labelAnchor: "right",
    labelOffset: 36,
    tickSpacing: 70,
    tickSize: 0,
    tickPadding: 8,
    tickFormat: plain,
    ...more,
  };
}

export function yAxis(label: string, more: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  return {
    label,
    labelArrow: "none",
    tickSize: 0,
    tickPadding: 8,
    tickSpacing: 52,
    tickFormat: plain,
    grid: true,
    ...more,
  };
}

export function yearAxis(label = "Year"): Plot.ScaleOptions {
  return xAxis(label, { tickFormat: (year: number) => (Number.isInteger(year) ? String(year) : "") });
}

/** For death rates, which are drawn per 1,000 person-years. */
export function rateAxis(rates: readonly number[]): Plot.ScaleOptions {
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  const steps = high / low > 300 ? [1] : [1, 2, 5];
  const ticks = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1]
    .flatMap((power) => steps.map((step) => step * power))
    .filter((tick) => tick >= low && tick <= high);
  return yAxis("Deaths per 1,000 person-years (log scale)", {
    type: "log",
    ticks: ticks.length > 1 ? ticks : 4,
    tickFormat: (rate: number) => plain(1000 * rate),
  });
}

export interface EndLabel {
  readonly x: number;
  readonly y: number;
  readonly text: string;
  readonly colour: string;
}

const LINE_HEIGHT = 14;

/** Labels at the ends of lines, moved apart where they would overlap. */
export function endLabels(labels: readonly EndLabel[]): Plot.Markish {
  const options = {
    x: "x",
    y: "y",
    text: "text",
    fill: "colour",
    textAnchor: "start",
    dx: 8,
    fontWeight: 600,
  } as const;
  return Plot.text(
    labels,
    Plot.initializer(options, (data, facets, _, { y }) => {
      const pixels = labels.map((label) => y?.(label.y) as number);
      return { data, facets, channels: { y: { value: spread(pixels), scale: null } } };
    }),
  );
}

function spread(positions: readonly number[]): number[] {
  const moved = [...positions];
  let floor = Number.NEGATIVE_INFINITY;
  for (const i of [...positions.keys()].toSorted((a, b) => positions[a] - positions[b])) {
    moved[i] = Math.max(positions[i], floor);
    floor = moved[i] + LINE_HEIGHT;
  }
  return moved;
}

/** The figures of the point nearest to the pointer. */
export function tip<Point>(
  points: readonly Point[],
  x: (point: Point) => number | string,
  y: (point: Point) => number | string | null | undefined,
  title: (point: Point) => string,
  pointer = Plot.pointerX,
): Plot.Markish {
  return Plot.tip(
    points,
    pointer({ x, y, title, fill: SURFACE, stroke: FAINT, fontSize: 12, lineHeight: 1.3, lineWidth: 28 }),
  );
}
