import { beforeAll, expect, test } from "vitest";
import { useServer } from "../support/server.js";
import { boxesGeoJson } from "../support/synthetic.js";

const api = useServer();
const IMPORT = `mutation ($input: BoundariesImportInput!) { boundariesImport(input: $input) {
  features { label population { code } suggestions { code } } userErrors { message field } } }`;
const send = async (geojson, more = {}) =>
  (await api.query(IMPORT, { input: { geojson, parent: "N", ...more } })).boundariesImport;
const boundaryOf = async (code) =>
  (await api.query(`{ population(code: "${code}") { boundary { geometry source } } }`)).population.boundary;
const FILE = boxesGeoJson([
  { name: "SANLIURFA", country: "N" },
  { name: "Afyon", country: "N" },
  { name: "Third", iso: "n-3", country: "N" },
  { name: "Merkez", country: "N" },
]);

beforeAll(() => {
  const names = ["Şanlıurfa", "Afyonkarahisar", "Hatay", "Merkez", "Merkez"];
  const rows = [",N,Nation", ...names.map((name, i) => `N,N-${i + 1},${name}`)];
  return api.import(
    ["parent,population,name,sex,year,age,mx", ...rows.map((row) => `${row},total,2020,0+,0.013`)].join("\n"),
  );
});

test("features match by name or code, and those that are unknown or ambiguous are left open", async () => {
  const { features } = await send(FILE, { dryRun: true });
  expect(
    features.map(({ population, suggestions }) => population?.code ?? suggestions.map(({ code }) => code)),
  ).toEqual(["N-1", ["N-2"], "N-3", ["N-4", "N-5"]]);
  expect(await boundaryOf("N-1")).toBeNull();
});

test("features that are settled on one population are joined, and stored with their credit", async () => {
  const matches = [{ feature: 0 }, { feature: 1, population: "N-2" }, { feature: 3, population: "N-2" }];
  await send(FILE, { matches, source: "A survey" });
  const coordinates = [1, 3].map((i) => JSON.parse(FILE).features[i].geometry.coordinates);
  expect(await boundaryOf("N-2")).toEqual({ geometry: { type: "MultiPolygon", coordinates }, source: "A survey" });
  expect(await boundaryOf("N-1")).toBeNull();
});

test.each([
  [FILE.slice(0, 99), {}, "cut short"],
  ['{ "type": "Topology" }', {}, "FeatureCollection"],
  [FILE.replace("[30,", "[500000,"), {}, "WGS 84"],
  [FILE.replaceAll("Polygon", "MultiLineString"), {}, "no polygons"],
  [FILE, { matches: [{ feature: 9 }] }, "0 to 3"],
  [FILE, { matches: [{ feature: 1, population: "N" }] }, "not among"],
])("bad input %# is refused with its cause", async (text, more, words) => {
  expect((await send(text, more)).userErrors[0].message).toContain(words);
});

test("only an admin stores boundaries", async () => {
  expect((await api.error(IMPORT, { input: { geojson: FILE } }, null)).code).toBe("UNAUTHENTICATED");
});
