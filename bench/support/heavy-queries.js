import { readFileSync } from "node:fs";
import { getSchema } from "../../dist/graphql/schema.js";
import { callsOfEveryField, groupedCsv, SAMPLE, storeSample } from "../../test/support/every-field.js";
import { DENMARK } from "./data.js";

const [COUNTIES, PROVINCES, NATIONS, CAUSES] = [3000, 81, 100, 1500];

const range = (count, write) => Array.from({ length: count }, (_, i) => write(i));
const aliases = (count, write) => range(count, (i) => `a${i}: ${write(i)}`).join(" ");
const nested = (levels, [open, close], inner) => `${open.repeat(levels)} ${inner} ${close.repeat(levels)}`;
const of = (code, selection) => `{ population(code: "${code}") { mortality(sex: MALE) { ${selection} } } }`;
const ofEach = (search, selection) => `{ populations(search: "${search}", first: 1000) { nodes { ${selection} } } }`;
const cycle = (code, levels) =>
  `{ population(code: "${code}") { ${nested(levels, ["regions { parent { ", "} } "], "code")} } }`;
const LAW = "options: { closureLaw: { law: HELIGMAN_POLLARD, fromAge: 90 } }";
const year = (i) => 1974 + (i % 39);
const stored = (code, at, more = "") => `{ stored: { population: "${code}", sex: MALE, year: ${at} ${more} } }`;
const AGES = range(100, (age) => age);

export const QUERIES = {
  "regions and parent, 5 times": cycle("TR", 5),
  "regions and parent, 9 times": cycle("TR", 9),
  "regions and parent, among 3,000": cycle("US", 9),
  "regions and parent, by aliases": `{ population(code: "TR") { ...f0 } } fragment f8 on Population { code }
    ${range(8, (i) => `fragment f${i} on Population { ${aliases(2, () => `${i % 2 ? "parent" : "regions"} { ...f${i + 1} }`)} }`).join(" ")}`,
  "each county's import's populations": ofEach("county", "import { populations { code } }"),
  "1,000 histories of imports": `{ ${aliases(1000, () => "imports { nodes { changes { after { regions { code } } } } }")} }`,
  "1,000 pages": `{ ${aliases(1000, () => "populations(first: 1000) { totalCount nodes { code name } }")} }`,
  "1,000 fields of each county": `{ population(code: "US") { regions { ${aliases(600, () => "code")} } } }`,
  "a long alias": `{ population(code: "US") { regions { ${"a".repeat(1e6)}: code } } }`,
  "an error in every field": ofEach(
    "county",
    `mortality(sex: MALE) { ${aliases(900, () => "lifeTable(year: 1) { lifeExpectancy }")} }`,
  ),
  "introspection, 900 times": `{ ${aliases(900, () => "__schema { types { fields { name description type { name } args { name description } } } }")} }`,
  "the largest answer in columns": of("DK", `${aliases(1000, (i) => `lifeTable(year: ${year(i)}) { ...t }`)}`).concat(
    "fragment t on LifeTable { columns { age mx qx ax lx dx Lx Tx ex } }",
  ),
  "the largest answer in rows": ofEach(
    "nation",
    `mortality(sex: MALE) { ${aliases(19, (i) => `lifeTable(year: ${year(i)}) { rows { age mx qx ax lx dx Lx Tx ex } }`)} }`,
  ),
  "every stored figure": ofEach("", "series { values import { id } } coverage { years imports { id } }"),
  "every change of every import": "{ imports { nodes { changes { cells { added } lifeExpectancy { after } } } } }",
  "a table for each county": `{ population(code: "US") { regions { mortality(sex: MALE) { lifeTable(year: 2000) { lifeExpectancy } } } } }`,
  "300 tables closed by a law": of(
    "DK",
    aliases(300, (i) => `lifeTable(year: ${year(i)}, ${LAW}) { lifeExpectancy }`),
  ),
  "300 tables of one's own, closed by a law": {
    query: `query ($ages: [Int!]!, $mx: [Float!]) { ${aliases(300, () => `lifeTable(input: { ages: $ages, mx: $mx, ${LAW} }) { lifeExpectancy }`)} }`,
    variables: { ages: AGES, mx: AGES.map((age) => 0.005 / (1 + age) ** 2 + 0.00005 * Math.exp(0.09 * age)) },
  },
  "300 decompositions": `{ ${aliases(300, (i) => `decomposition(from: ${stored("DK", year(i), LAW)}, to: ${stored("DK", 2012, LAW)}) { difference }`)} }`,
  "300 decompositions by cause": `{ ${aliases(300, () => `decomposition(from: ${stored(SAMPLE, 2000)}, to: ${stored(SAMPLE, 2009)}) { byCause { causes { contribution } } }`)} }`,
  "500 decrement tables": of(
    SAMPLE,
    aliases(
      500,
      (i) =>
        `decrementTable(year: 2009, options: { poolYears: ${1 + (i % 10)} }) { causes { lifeExpectancyGain yearsOfLifeLost { share } } }`,
    ),
  ),
  "300 forecasts": of(
    "DK",
    aliases(
      300,
      (i) =>
        `forecast(spec: { to: ${2050 + (i % 150)}, origin: ${2000 + (i % 13)} }) { description lifeTable(year: 2050) { lifeExpectancy } }`,
    ),
  ),
  "a forecast for each nation": ofEach(
    "nation",
    "mortality(sex: MALE) { forecast(spec: { to: 2100 }) { warnings { code } lifeExpectancy { interval { lower } } } }",
  ),
  "300 back-tests": of(
    "DK",
    aliases(300, (i) => `backtest(spec: { methods: [{}], seed: ${i} }) { origins }`),
  ),
  "300 trends by age": of(
    "DK",
    aliases(300, (i) => `ageTrends(spec: { to: ${2020 + (i % 150)} }) { squaredError }`),
  ),
  "300 previews of scenarios": `{ ${aliases(300, (i) => `scenarioPreview(definition: { population: "DK", forecast: { to: ${2050 + (i % 150)} }, adjustments: [{ scale: { factor: 0.9 } }] }) { sexes }`)} }`,
  "a million ages in a variable": {
    query: `query ($ages: [Int!]!) { ${aliases(1000, () => "lifeTable(input: { ages: $ages }) { lifeExpectancy }")} }`,
    variables: { ages: range(1.9e6, () => 0) },
  },
  "99,000 ages in a variable": {
    query: `query ($ages: [Int!]!) { ${aliases(1000, () => "lifeTable(input: { ages: $ages }) { lifeExpectancy }")} }`,
    variables: { ages: range(99_000, () => 0) },
  },
  "99,000 ages in the query": `{ lifeTable(input: { ages: [${range(99_000, () => 0).join()}] }) { lifeExpectancy } }`,
  "long arguments, repeated": `{ ${`lifeTable(input: { ages: [${range(900, () => 0).join()}] }) { lifeExpectancy } `.repeat(100)} }`,
  "many fields, repeated": `{ ${`viewer { ${range(190, (i) => `f${i}`).join(" ")} } `.repeat(100)} }`,
  "many fragments": `{ ${range(1000, (i) => `...f${i}`).join(" ")} } ${range(1000, (i) => `fragment f${i} on Query { f${i} }`).join(" ")}`,
  "faults after a million lines": `${"\n".repeat(1e6)} { ${range(100, (i) => `f${i}`).join(" ")} }`,
};

for (const { name, query } of callsOfEveryField(getSchema(), { times: 300, withFields: true })) {
  QUERIES[`300 of ${name}`] = query;
}

/** The populations that the queries ask about. */
export async function store(server) {
  const { importFiles } = server;
  const regions = (parent, kind, count) => [
    { cells: `${parent},,2000` },
    ...range(count, (i) => ({ cells: `${kind}${i},${parent},2000` })),
  ];
  const denmark = readFileSync(DENMARK, "utf8");
  await importFiles([
    { name: "tr.csv", text: groupedCsv("population,parent,year", regions("TR", "province", PROVINCES)) },
  ]);
  await importFiles([
    { name: "us.csv", text: groupedCsv("population,parent,year", regions("US", "county", COUNTIES)) },
  ]);
  await storeSample(server.query, CAUSES);
  for (let first = 0; first < NATIONS; first += 10) {
    await importFiles(range(10, (i) => ({ name: `${i}.csv`, text: denmark.replaceAll("DK,", `nation${first + i},`) })));
  }
}
