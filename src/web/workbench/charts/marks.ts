import * as Plot from "@observablehq/plot";
import { FAINT, SURFACE, textColour } from "./colours.js";

interface EndLabel {
  readonly x: number;
  readonly y: number;
  readonly text: string;
  readonly colour: string;
}

const LINE_HEIGHT = 14;
const CHARACTER_WIDTH = 7.5;

/** Labels at the ends of lines, moved apart where they would overlap. */
export function endLabels(labels: readonly EndLabel[]): Plot.Markish {
  const options = {
    x: "x",
    y: "y",
    text: "text",
    fill: ({ colour }: EndLabel) => textColour(colour),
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

/** The right margin that holds the longest of the labels, which a printed page would otherwise cut off. */
export function endMargin(labels: readonly EndLabel[]): number {
  return 12 + CHARACTER_WIDTH * Math.max(...labels.map(({ text }) => text.length));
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
