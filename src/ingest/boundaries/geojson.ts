import { z } from "zod";
import { quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import { sum } from "../../numerics/arrays.js";

/** The coordinates of a MultiPolygon: polygons, their rings, and points of longitude and latitude. */
export type Polygons = number[][][][];

export interface Feature {
  readonly label: string;
  /** Its id and its properties, any of which may be a population's code or name. */
  readonly texts: readonly string[];
  readonly polygons: Polygons;
}

const MOST_FEATURES = 20_000;
const MOST_POINTS = 1_000_000;
const LONGEST_TEXT = 200;

const POLYGON = z.array(z.array(z.array(z.number()).min(2)).min(4));
const AREA = z.discriminatedUnion("type", [
  z.object({ type: z.literal("Polygon"), coordinates: POLYGON }),
  z.object({ type: z.literal("MultiPolygon"), coordinates: z.array(POLYGON) }),
]);
const COLLECTION = z.object({
  features: z.array(
    z.object({
      id: z.unknown().optional(),
      properties: z.record(z.string(), z.unknown()).nullish(),
      geometry: z.looseObject({ type: z.string(), geometries: z.array(z.unknown()).optional() }).nullish(),
    }),
  ),
});

/** A feature that is no area, such as a capital's point, has no polygons. */
export function readGeoJson(text: string): Feature[] {
  const collection = COLLECTION.safeParse(parse(text));
  if (!collection.success)
    throw refusal("This is not a GeoJSON FeatureCollection. Convert a shapefile or TopoJSON to one first.");
  if (collection.data.features.length > MOST_FEATURES) throw refusal(`A file can have ${MOST_FEATURES} features.`);

  const features = collection.data.features.map(({ id, properties, geometry }, index) => {
    const entries = Object.entries({ ...properties, "feature id": id }).flatMap(([key, value]) =>
      typeof value === "string" || typeof value === "number"
        ? [{ key, text: `${value}`.trim().slice(0, LONGEST_TEXT) }]
        : [],
    );
    const label = (entries.find(({ key }) => /name/i.test(key)) ?? entries.at(0))?.text || `Feature ${index}`;
    const polygons = (geometry?.geometries ?? [geometry]).flatMap((each) => polygonsOf(each, label));
    return { label, texts: entries.map((entry) => entry.text), polygons };
  });
  const points = sum(features.flatMap(({ polygons }) => polygons.flat().map((ring) => ring.length)));
  if (points === 0) throw refusal("The file has no polygons.");
  if (points > MOST_POINTS)
    throw refusal(`The file has ${points} points, and ${MOST_POINTS} is the most. Simplify it first.`);
  return features;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw refusal("This is not JSON, or it is cut short.");
  }
}

function polygonsOf(geometry: unknown, label: string): Polygons {
  if (!z.object({ type: z.enum(["Polygon", "MultiPolygon"]) }).safeParse(geometry).success) return [];
  const { data } = AREA.safeParse(geometry);
  if (!data) throw refusal(`The coordinates of ${quote(label)} are not rings of four points or more.`);
  const polygons = data.type === "Polygon" ? [data.coordinates] : data.coordinates;
  return polygons.map((rings) => rings.map((ring) => ring.map((point) => inDegrees(point, label))));
}

/** To about ten metres. */
function inDegrees([longitude, latitude]: readonly number[], label: string): number[] {
  if (Math.abs(longitude) > 360 || Math.abs(latitude) > 90.001) {
    throw refusal(
      `${quote(label)} has the point ${longitude}, ${latitude}, which is not in degrees. Save the file in WGS 84 (EPSG:4326).`,
    );
  }
  return [longitude, latitude].map((degrees) => Math.round(1e4 * degrees) / 1e4);
}

function refusal(message: string): Problem {
  return invalid(message, "geojson");
}
