import type { Geometry, MultiPolygon } from "geojson";

export interface Shapes {
  readonly byCode: ReadonlyMap<string, Geometry>;
  /** All the land, whether it has a figure or not. */
  readonly land: readonly Geometry[];
  readonly isWorld?: boolean;
  /** Its height over its width. */
  readonly aspect: number;
  readonly credits: readonly string[];
}

/**
 * Projects boundaries equirectangularly, true to scale at their middle latitude. They are then drawn as plane shapes,
 * so the winding order of a file's rings does not matter.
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
    land: [...byCode.values()],
    aspect: (north - south) / width(points.map((point) => project(point)[0])),
    credits,
  };
}
