import * as Plot from "@observablehq/plot";
import type { Geometry } from "geojson";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart.js";
import { DIVERGING, SURFACE } from "../charts/colours.js";
import type { Measure } from "../charts/measures.js";
import { Ramp } from "../charts/ramp.js";
import { BASE_PATH } from "../ui/address.js";
import { significant } from "../ui/format.js";
import type { Shapes } from "./shapes.js";

interface Area {
  readonly code: string;
  readonly name: string;
  readonly value: number;
  readonly href: string;
}

const TALLEST = 620;

export function AreaMap({
  areas,
  shapes,
  measure,
}: {
  areas: readonly Area[];
  shapes: Shapes;
  measure: Measure;
}): ReactNode {
  const drawn = areas.filter(({ code }) => shapes.byCode.has(code));
  const values = drawn.map(({ value }) => value).toSorted((a, b) => a - b);
  const limits = [...new Set([1, 2, 3, 4, 5].map((i) => values[Math.floor((i * values.length) / 6)]))].filter(
    (limit) => limit > values[0],
  );
  const ramp = [0, 1, 2, 5, 6, 7].map((i) => DIVERGING[measure.isHighBad ? 7 - i : i]);
  const colours = [values[0], ...limits].map(
    (_, i) => ramp[limits.length > 0 ? Math.round((5 * i) / limits.length) : 4],
  );
  const domain = { type: "GeometryCollection", geometries: [...shapes.land] } as const satisfies Geometry;
  return (
    <>
      <Ramp colours={colours} limits={limits} format={significant(values[0] < 10 ? 3 : 4)} ends={["Lower", "Higher"]} />
      <Chart
        label={`A map of ${measure.name.toLowerCase()}`}
        options={(width) => ({
          height: Math.min(TALLEST, Math.max(120, width * shapes.aspect)),
          marginTop: 4,
          marginRight: 4,
          marginBottom: 4,
          marginLeft: 4,
          projection: { type: shapes.isWorld ? "equal-earth" : "reflect-y", domain },
          marks: [
            Plot.geo(shapes.land, { fill: "var(--line)", stroke: SURFACE, strokeWidth: 0.5 }),
            Plot.geo(drawn, {
              geometry: ({ code }: Area) => shapes.byCode.get(code),
              fill: ({ value }: Area) => colours[limits.filter((limit) => limit <= value).length],
              stroke: SURFACE,
              strokeWidth: 0.5,
              href: ({ href }: Area) => BASE_PATH + href,
              title: ({ name, value }: Area) => `${name}: ${measure.formats.full(value)} ${measure.unit}`,
            }),
          ],
        })}
      />
    </>
  );
}
