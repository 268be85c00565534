import * as Plot from "@observablehq/plot";
import type { Geometry, MultiPolygon } from "geojson";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart.js";
import { DIVERGING, SURFACE } from "../charts/colours.js";
import type { Measure } from "../charts/measures.js";
import { Ramp } from "../charts/ramp.js";
import { BASE_PATH } from "../ui/address.js";
import { significant } from "../ui/format.js";

export interface Shapes {
  readonly byCode: ReadonlyMap<string, Geometry>;
  /** All the land, whether it has a figure or not. */
  readonly ground: readonly Geometry[];
  readonly isWorld?: boolean;
  /** Its height over its width. */
  readonly aspect: number;
  readonly credits: readonly string[];
}

interface Area {
  readonly code: string;
  readonly name: string;
  readonly value: number;
  readonly href: string;
}

/**
 * Boundaries on a plane that is true at their middle latitude. A plane, unlike the sphere, does not mind which way a
 * file's rings wind.
 */
export function flatShapes(boundaries: ReadonlyMap<string, MultiPolygon>, credits: readonly string[]): Shapes {
  const points = [...boundaries.values()].flatMap(({ coordinates }) => coordinates.flat(2));
  const range = (values: readonly number[]): number[] =>
    values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
  const width = (values: readonly number[]): number => range(values).reduce((low, high) => high - low);
  const eastward = (longitude: number): number => (longitude + 360) % 360;
  const longitudes = points.map(([longitude]) => longitude);
  const crossesDateLine = width(longitudes.map(eastward)) < width(longitudes) - 1;
  const [south, north] = range(points.map(([, latitude]) => latitude));
  const shrink = Math.cos(((south + north) / 2) * (Math.PI / 180));
  const project = ([longitude, latitude]: number[]): number[] => [
    shrink * (crossesDateLine ? eastward(longitude) : longitude),
    latitude,
  ];
  const byCode = new Map(
    [...boundaries].map(([code, { type, coordinates }]) => [
      code,
      { type, coordinates: coordinates.map((rings) => rings.map((ring) => ring.map(project))) },
    ]),
  );
  return {
    byCode,
    ground: [...byCode.values()],
    aspect: (north - south) / width(points.map((point) => project(point)[0])),
    credits,
  };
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
  const domain = { type: "GeometryCollection", geometries: [...shapes.ground] } as const satisfies Geometry;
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
            Plot.geo(shapes.ground, { fill: "var(--line)", stroke: SURFACE, strokeWidth: 0.5 }),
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
