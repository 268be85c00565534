// `npm run release:record NAME` saves what every later version must still honour, in test/fixtures/releases/NAME:
// the schema, the migrations' checksums, a small database, and the answers that it gave.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { withServer } from "../bench/support/server.js";

const [name] = process.argv.slice(2);
if (!/^[\w.]+$/.test(name ?? "")) throw new Error("Usage: record-release.js NAME");
const folder = `test/fixtures/releases/${name}`;
mkdirSync(folder);

const families = /enum ModelFamily \{(.*?)\n\}/s
  .exec(readFileSync("schema.graphql", "utf8"))[1]
  .match(/^ {2}[A-Z\d_]+$/gm);
const small = { ages: { from: 65, to: 84 }, years: { from: 1995 } };
const forecast = (model, options) => ({ to: 2020, paths: 200, models: [{ ...small, ...model }], ...options });
const leeCarter = (options) => forecast({ family: "LEE_CARTER" }, options);
const NEEDS = { LAW_PARAMETERS: { lawTrend: { law: "KANNISTO" } }, COINTEGRATED_LEE_CARTER: { years: { from: 1985 } } };
const DEFINITIONS = [
  ...families
    .map((line) => line.trim())
    .map((family) => ({
      name: family,
      forecast: forecast({ family, ...NEEDS[family] }),
    })),
  {
    name: "Steep cohorts",
    forecast: { to: 2020, paths: 200, models: [{ family: "RENSHAW_HABERMAN" }, { family: "M6" }] },
  },
  {
    name: "Recommended",
    forecast: { to: 2020, paths: 200 },
    adjustments: [{ scale: { factor: 0.9, ages: { from: 67 } } }],
  },
  { name: "Recent drift", forecast: leeCarter({ index: { randomWalk: { since: 2000 } } }) },
  { name: "By cause", population: "TR-CAUSES", adjustments: [{ reduceCause: { cause: "cancer", reduction: 0.5 } }] },
  { name: "Makeham", forecast: forecast({ family: "LAW_PARAMETERS", lawTrend: { law: "MAKEHAM" } }) },
  { name: "ARIMA", forecast: leeCarter({ index: { arima: { p: 1, d: 1, q: 0 } }, jumpOff: "OBSERVED" }) },
  { name: "Smoothing", forecast: leeCarter({ index: { smoothing: { method: "HOLT" } } }) },
  { name: "Bootstrap", forecast: leeCarter({ bootstrap: { replicates: 20 } }) },
  {
    name: "Target",
    forecast: leeCarter(),
    options: { closure: "KANNISTO" },
    adjustments: [{ target: { lifeExpectancy: 22, age: 65, year: 2020, sex: "FEMALE" } }],
  },
];

const BOUNDARIES = {
  features: [
    {
      id: "TR2",
      geometry: {
        type: "Polygon",
        coordinates: [
          [
            [26, 40],
            [28, 40],
            [28, 41],
            [26, 40],
          ],
        ],
      },
    },
  ],
};

const WRITES = `mutation {
  keyCreate(input: { name: "Analyst", role: ANALYST }) { userErrors { message } }
  causeListCreate(input: { code: "MINE", groups: [{ code: "heart", members: ["cardiovascular"] }] }) { userErrors { message } }
  importCreate(input: { files: [{ name: "new.csv", text: "population,sex,year,age,births\\nDK,female,2012,0,28000" }] }) { userErrors { message } }
  populationUpdate(input: { code: "TR1", name: "Istanbul", level: "city", hidden: true }) { userErrors { message } }
  boundariesImport(input: { geojson: ${JSON.stringify(JSON.stringify(BOUNDARIES))}, source: "Made up" }) { userErrors { message } }
  scenarioRefresh(name: "ARIMA") { userErrors { message } }
  scenarioArchive(name: "Smoothing") { userErrors { message } }
}`;

const QUESTION = `{
  live: scenarios(filter: { populations: ["DK", "TR-CAUSES"] }) { nodes { ...Versions } }
  archived: scenarios(filter: { archived: true }) { nodes { ...Versions } }
  imports { nodes { id author source files { name sha256 } populations { code name revision parent { code } } } }
  population(code: "DK", revision: 1) { mortality(sex: MALE) { observations(year: 1974) { deaths exposure } } }
  listed: population(code: "TR-CAUSES") { mortality(sex: MALE) {
    decrementTable(year: 2008, causes: { list: "MINE" }) { causes { code recordedDeaths } } } }
  regions: populations(parent: "TR", includeHidden: true) { nodes { name level hidden boundary { geometry source } } }
  projected: scenario(name: "Recommended") { mortality(sex: MALE) { projection { deaths(ages: { from: 30, to: 30 }) { value interval { lower upper } } } } }
  keys { name role }
}
fragment Versions on Scenario {
  name
  versions { nodes { version stale definition
    women: mortality(sex: FEMALE) { ...Figures }
    men: mortality(sex: MALE) { ...Figures }
  } }
}
fragment Figures on Mortality {
  lifeExpectancy(age: 65) { year value interval { lower upper } }
}
`;

const save = (file, content) => writeFileSync(`${folder}/${file}`, `${JSON.stringify(content)}\n`);

await withServer(async ({ query, directory }) => {
  const create = "mutation ($input: ScenarioCreateInput!) { scenarioCreate(input: $input) { userErrors { message } } }";
  for (const definition of DEFINITIONS) await query(create, { input: { population: "DK", ...definition } });
  await query(WRITES);
  save("answers.json", { query: QUESTION, data: await query(QUESTION) });
  execFileSync(process.execPath, ["bin/graunt.js", "backup", `${folder}/store.backup`], {
    env: { GRAUNT_DATA_DIR: directory, PATH: process.env.PATH },
  });
});

const checksumOf = (migration) =>
  createHash("sha256")
    .update(readFileSync(`prisma/migrations/${migration}/migration.sql`))
    .digest("hex");
const migrations = readdirSync("prisma/migrations").filter((entry) => /^\d/.test(entry));
save("migrations.json", Object.fromEntries(migrations.map((migration) => [migration, checksumOf(migration)])));
copyFileSync("schema.graphql", `${folder}/schema.graphql`);
