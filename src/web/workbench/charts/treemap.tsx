import * as Plot from "@observablehq/plot";
import { hierarchy, treemap } from "d3-hierarchy";
import type { ReactNode } from "react";
import { BASE_PATH } from "../ui/address.js";
import { Chart, NARROW } from "./chart.js";
import { INK, seriesColour } from "./colours.js";

interface Tile {
  readonly name: string;
  readonly value: number;
  readonly note: string;
  readonly href: string;
}

const FONT_SIZE = 12;

/** Whether a name fits its tile when it is broken into lines. */
function canWrap({ name, x0, x1, y0, y1 }: { name: string } & Record<"x0" | "x1" | "y0" | "y1", number>): boolean {
  const perLine = (x1 - x0 - 10) / (0.65 * FONT_SIZE);
  const lines = Math.ceil(name.length / perLine) + 2;
  return name.split(" ").every((word) => word.length <= perLine) && lines * 1.2 * FONT_SIZE < y1 - y0;
}

/** Rectangles whose areas are in proportion to their values, in the order given. Each is a link. */
export function Treemap({ label, tiles }: { label: string; tiles: readonly Tile[] }): ReactNode {
  return (
    <Chart
      label={label}
      options={(width) => {
        const height = width < NARROW ? 480 : 420;
        const root = hierarchy<Partial<Tile> & { children?: readonly Tile[] }>(
          { children: tiles },
          (node) => node.children,
        ).sum((node) => node.value ?? 0);
        const cells = (treemap<typeof root.data>().size([width, height]).paddingInner(2)(root).children ?? []).map(
          ({ x0, x1, y0, y1 }, i) => ({ x0, x1, y0, y1, ...tiles[i], colour: seriesColour(i) }),
        );
        type Cell = (typeof cells)[number];
        return {
          height,
          marginTop: 0,
          marginRight: 0,
          marginBottom: 0,
          marginLeft: 0,
          x: { type: "identity", axis: null },
          y: { type: "identity", axis: null },
          marks: [
            Plot.rect(cells, {
              x1: "x0",
              x2: "x1",
              y1: "y0",
              y2: "y1",
              fill: "colour",
              fillOpacity: 0.3,
              r: 3,
              href: ({ href }: Cell) => BASE_PATH + href,
              title: ({ name, note }: Cell) => `${name}: ${note}`,
            }),
            cells
              .filter(({ x0, x1, y0, y1 }) => x1 - x0 > 50 && y1 - y0 > 38)
              .map((cell) =>
                Plot.text([cell], {
                  x: "x0",
                  y: "y0",
                  // A number that is cut short would mislead.
                  text: [
                    0.65 * FONT_SIZE * cell.note.length < cell.x1 - cell.x0 - 10
                      ? `${cell.name}\n${cell.note}`
                      : cell.name,
                  ],
                  dx: 6,
                  dy: 7,
                  textAnchor: "start",
                  lineAnchor: "top",
                  lineHeight: 1.2,
                  lineWidth: (cell.x1 - cell.x0 - 10) / FONT_SIZE / 1.15,
                  textOverflow: canWrap(cell) ? undefined : "ellipsis",
                  fontSize: FONT_SIZE,
                  fill: INK,
                  pointerEvents: "none",
                }),
              ),
          ],
        };
      }}
    />
  );
}
