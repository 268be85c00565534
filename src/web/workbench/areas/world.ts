import type { FeatureCollection, Geometry } from "geojson";
import isoCodes from "i18n-iso-countries/codes.json";
import { feature } from "topojson-client";
import atlas from "world-atlas/countries-110m.json";
import { plainText } from "../../../common/plain-text.js";
import type { Shapes } from "./shapes.js";

type Topology = Parameters<typeof feature>[0];

const topology = atlas as unknown as Topology;
const { features } = feature(topology, topology.objects.countries) as FeatureCollection<Geometry, { name: string }>;
const ENGLISH = new Intl.DisplayNames("en", { type: "region" });

const BY_TEXT = new Map(
  features.flatMap(({ id, properties, geometry }) => {
    const [two, three] = isoCodes.find(([, , number]) => number === id) ?? [];
    return [properties.name, two, three, two && ENGLISH.of(two)].flatMap((text) =>
      text ? [[plainText(text), geometry] as const] : [],
    );
  }),
);

/** Natural Earth's countries, for the populations whose name is a country's, or else whose code is its ISO code. */
export function worldShapes(populations: readonly { code: string; name: string }[]): Shapes {
  const found = populations.flatMap(({ code, name }) => {
    // The Human Mortality Database adds letters for a whole nation: FRATNP, GBR_NP.
    const byCode = BY_TEXT.get(plainText(code.replace(/(?<=^\w{3})[T_]NP$/, "")));
    // CA is not Canada if its name is California.
    const nameAgrees =
      name === code ||
      [...BY_TEXT].some(([text, shape]) => shape === byCode && text.length > 3 && plainText(name).includes(text));
    const geometry = BY_TEXT.get(plainText(name)) ?? (nameAgrees ? byCode : undefined);
    return geometry ? [[code, geometry] as const] : [];
  });
  const land = features.filter(({ properties }) => properties.name !== "Antarctica").map(({ geometry }) => geometry);
  return { byCode: new Map(found), land, isWorld: true, aspect: 0.45, credits: ["Natural Earth"] };
}
