import { beforeAll, describe, expect, test } from "vitest";
import { restore } from "../../src/services/backup.js";
import { loadExamplesOnce } from "../../src/services/examples.js";
import { codesOf } from "../support/numbers.js";
import { useServer } from "../support/server.js";

// The first release's database, so that all of this is also tried on what that release stored.
const api = useServer({}, (databaseUrl) =>
  restore({ databaseUrl, dataDirectory: "" }, "test/fixtures/releases/0.1.0/store.backup"),
);

const SERIES = "measure sex year cause countDate countedOn ages endAge values unknownAge modelled";
const read = async (code, fields) => (await api.query(`{ population(code: "${code}") { ${fields} } }`)).population;
const table = (header, ...rows) => [header, ...rows].join("\n");
const counts = (code, year, { name = code, parent = "", deaths = 50, measures = "deaths,exposure" } = {}) =>
  table(
    `code,name,parent,sex,year,age,${measures}`,
    ...["0", "1+"].map(
      (age, i) =>
        `${code},${name},${parent},female,${year},${age},${measures.replace("deaths", `${i ? deaths : 5}`).replace("exposure", "1000")}`,
    ),
  );
const mutate = async (call) =>
  (await api.query(`mutation { it: ${call} { import { id warnings { code } } userErrors { code field } } }`)).it;
const revert = (id) => mutate(`importRevert(id: ${id})`);
const update = (input) => mutate(`populationUpdate(input: { ${input} })`);
const isListed = async (code) =>
  codesOf((await api.query(`{ populations { nodes { code } } }`)).populations.nodes).includes(code);
const exported = async (parameters) =>
  (await fetch(`${api.server.url}/export/series.csv?${new URLSearchParams(parameters)}`)).text();

describe("stored series", () => {
  beforeAll(async () => {
    const people = (date, count) => `MIX,male,${date},0-64,${count}\nMIX,male,${date},65+,100.25`;
    const texts = [
      table(
        "code,sex,year,age,deaths",
        "MIX,male,2000,0,3",
        "MIX,male,2000,1-64,",
        "MIX,male,2000,65-99,7",
        "MIX,male,2000,unknown,2",
      ),
      table("code,sex,year,age,cause,deaths", "MIX,male,2001,0+,I21,4", 'MIX,male,2001,0+,"Falls, other",1'),
      table(
        "code,sex,date,age,population",
        ...["1990-10-21", "2003-01-01", "2003-07-01", "2003-12-31"].map((date, i) => people(date, 900 + i)),
      ),
      table("code,sex,year,births", "MIX,female,2000,11"),
      table("code,sex,year,age,mx", "MIX,total,2005,0,0.30000000000000004", "MIX,total,2005,1+,0.0000001"),
      table("code,sex,year,age,exposure", "MIX,female,2006,20-24,1.125"),
    ];
    await api.import(
      texts.map((text, i) => ({ name: `${i}.csv`, text })),
      { source: "Rates per 1000 women, in thousands" },
    );
  });

  test("every measure reads back as it was imported, though it gives no rates", async () => {
    const count = (year, countDate, first) => ({ measure: "POPULATION", year, countDate, values: [first, 100.25] });
    expect((await read("MIX", `series { ${SERIES} }`)).series).toMatchObject([
      { measure: "DEATHS", cause: null, ages: [0, 1, 65], endAge: 100, values: [3, null, 7], unknownAge: 2 },
      { year: 2001, cause: "Falls, other", values: [1], endAge: null },
      { year: 2001, cause: "I21", values: [4] },
      { measure: "EXPOSURE", ages: [20], endAge: 25, values: [1.125] },
      { ...count(1990, "CENSUS", 900), countedOn: "1990-10-21" },
      count(2003, "YEAR_START", 901),
      count(2003, "MID_YEAR", 902),
      count(2003, "YEAR_END", 903),
      { measure: "RATE", sex: "TOTAL", values: [0.1 + 0.2, 1e-7] },
      { measure: "BIRTHS", sex: "FEMALE", values: [11] },
    ]);
  });

  test.each([
    ["measure: DEATHS", [2000, 2001, 2001]],
    ["sex: FEMALE", [2006, 2000]],
    ["years: { from: 2004 }", [2006, 2005]],
    ["measure: DEATHS, byCause: false", [2000]],
    ['cause: "i21"', [2001]],
    ["measure: BIRTHS, sex: MALE", []],
  ])("series(%s) has the years %j", async (filter, years) => {
    expect((await read("MIX", `series(${filter}) { year }`)).series.map(({ year }) => year)).toEqual(years);
  });

  test("coverage has an entry for each measure, sex, count date and set of ages", async () => {
    const { coverage } = await read("MIX", "coverage { measure byCause years ages endAge cells missingCells }");
    expect(coverage).toHaveLength(9);
    expect(coverage.slice(0, 2)).toEqual([
      { measure: "DEATHS", byCause: false, years: [2000], ages: [0, 1, 65], endAge: 100, cells: 3, missingCells: 1 },
      { measure: "DEATHS", byCause: true, years: [2001], ages: null, endAge: null, cells: 2, missingCells: null },
    ]);
  });

  test("a dry run shows the series that it would store beside those that carry over", async () => {
    const { importCreate } = await api.query(
      `mutation ($text: String) { importCreate(input: { files: [{ name: "a.csv", text: $text }], dryRun: true }) {
        import { populations { series(measure: EXPOSURE) { year import { author } } coverage { years } } } } }`,
      { text: counts("MIX", 2010) },
    );
    expect(importCreate.import.populations[0].series).toEqual([
      { year: 2006, import: { author: "admin" } },
      { year: 2010, import: null },
    ]);
  });

  test.each(["MIX", "TR-CAUSES", "TR1"])("the export of %s imports again to the same figures", async (code) => {
    await api.import(await exported({ population: code }), { population: `${code} copy` });
    const [copy, original] = await Promise.all(
      [`${code} copy`, code].map((each) => read(each, `name series { ${SERIES} }`)),
    );
    expect(copy.series).toEqual(original.series);
  });

  test("so do figures that the reader would take otherwise from any other table", async () => {
    const file = (name, options, ...lines) => ({ name, text: table(...lines), ...options });
    const byCause = "code,sex,year,age,cause,deaths";
    await api.import([
      file("census", { censusDate: "2011-12-31" }, "code,sex,year,age,population", "=ODD,male,2011,0+,90"),
      file("all ages", {}, "code,sex,year,age,deaths", "=ODD,male,2010,0-64,1", "=ODD,male,2010,65+,2"),
      file("old ages", { modelled: true }, "code,sex,year,age,deaths", "=ODD,male,2011,65+,2"),
      file("old causes", {}, byCause, "=ODD,male,2012,65+,-a;=b,2"),
      file("nested", {}, byCause, "=ODD,male,2013,0+,I21,1", "=ODD,male,2013,0+,I219,2", "=ODD,male,2013,0+,all,3"),
    ]);
    for (const filter of [{}, { byCause: true }]) {
      expect((await api.import(await exported({ population: "=ODD", ...filter }))).id).toBeNull();
    }
  });

  test.each(["deaths", "exposure", "population", "rate", "births"])(
    "so does an export of %s alone",
    async (measure) => {
      const again = await api.import(await exported({ population: "MIX", measure }));
      expect(again.id).toBeNull();
    },
  );
});

describe("credit", () => {
  const sources = (imports) => imports.map(({ source }) => source);
  const creditOf = async (code, year, revision?) => {
    const { population } = await api.query(
      `query ($revision: Int) { population(code: "${code}", revision: $revision) {
        mortality(sex: FEMALE) { imports(years: { from: ${year}, to: ${year} }) { source } } } }`,
      { revision },
    );
    return sources(population.mortality.imports);
  };

  test("a figure credits its own import, through later imports and reverts", async () => {
    await api.import(counts("OWN", 2024), { source: "Office" });
    await api.import(counts("OWN", 2010), { source: "WHO" });
    expect([await creditOf("OWN", 2024), await creditOf("OWN", 2010)]).toEqual([["Office"], ["WHO"]]);
    const { id } = await api.import(counts("OWN", 2024, { deaths: 55 }), { source: "Correction" });
    expect(await creditOf("OWN", 2024)).toEqual(["Office", "Correction"]);
    const undoing = await revert(id);
    const { series } = await read("OWN", "series(measure: DEATHS) { import { source } }");
    expect(sources(series.map((each) => each.import))).toEqual(["WHO", "Office"]);
    await revert(undoing.import.id);
    expect(await creditOf("OWN", 2024)).toEqual(["Office", "Correction"]);
  });

  test("rates credit the counts at both ends of their year, and no rates or causes that they do not use", async () => {
    await api.import(counts("ENDS", 2000, { measures: "deaths" }), { source: "Deaths" });
    for (const year of [1999, 2000, 2001])
      await api.import(table("code,sex,date,age,population", `ENDS,female,${year}-12-31,0+,2000`), {
        source: `End of ${year}`,
      });
    await api.import(table("code,sex,year,age,mx", "ENDS,female,2000,0+,0.02"), { source: "Rates" });
    await api.import(table("code,sex,year,age,cause,deaths", "ENDS,female,2000,0+,I21,55"), { source: "Causes" });
    expect(await creditOf("ENDS", 2000)).toEqual(["Deaths", "End of 1999", "End of 2000"]);
    expect(sources((await api.mortality("ENDS", "FEMALE", "imports(withCauses: true) { source }")).imports)).toContain(
      "Causes",
    );
  });

  test("a sum credits the imports of its parts, as they were at its revision", async () => {
    for (const code of ["EAST", "WEST"]) await api.import(counts(code, 2000), { source: code });
    await mutate(`populationSum(input: { code: "BOTH", parts: ["EAST", "WEST"] })`);
    await api.import(counts("WEST", 2000, { deaths: 52 }), { source: "Correction" });
    expect(await creditOf("BOTH", 2000)).toEqual(["EAST", "WEST", "Correction"]);
    expect(await creditOf("BOTH", 2000, 1)).toEqual(["EAST", "WEST"]);
  });

  test("the export of many populations credits the same imports, through sums and reverts", async () => {
    const creditsOf = async (population) => {
      const parameters = new URLSearchParams({ population, sex: "female", measure: '{"deathRate":{"age":0}}' });
      const text = await (await fetch(`${api.server.url}/export/populations.csv?${parameters}`)).text();
      return [...text.matchAll(/# Source,"(.*)"/g)].map(([, source]) => source);
    };
    await revert((await api.import(counts("EAST", 2000, { deaths: 53 }), { source: "Mistake" })).id);
    expect([await creditsOf("EAST"), await creditsOf("BOTH")]).toEqual([["EAST"], ["EAST", "WEST", "Correction"]]);
  });

  test("a forecast credits the years that it was fitted to", async () => {
    const { forecast } = await api.mortality(
      "DK",
      "MALE",
      "forecast(spec: { to: 2020, origin: 2012, models: [{ family: LEE_CARTER }] }) { imports { id } }",
    );
    expect(forecast.imports).toEqual([{ id: "1" }]);
  });
});

describe("names", () => {
  const details = (code) => read(code, "name hidden parent { code }");

  test("another population's files do not rename the one that they are stored under", async () => {
    await api.import(counts("FR", 2000, { name: "France" }));
    const { warnings } = await api.import(counts("AUS", 2000, { name: "Australia", deaths: 51 }), { population: "FR" });
    expect(codesOf(warnings)).toContain("NAME_KEPT");
    expect((await details("FR")).name).toBe("France");
  });

  test("files that rename or move a population say so, and a revert takes it back", async () => {
    await api.import(counts("PROV", 2000, { name: "Province", parent: "DK" }));
    const { id, warnings } = await api.import(counts("PROV", 2000, { name: "Region", parent: "TR" }));
    expect(codesOf(warnings)).toEqual(expect.arrayContaining(["POPULATION_RENAMED", "PARENT_CHANGED"]));
    const history = await api.query(
      `{ imports(population: "PROV") { nodes { changes { before { name } after { name } } } } }`,
    );
    expect(history.imports.nodes[0].changes).toEqual([{ before: { name: "Province" }, after: { name: "Region" } }]);
    await revert(id);
    expect(await details("PROV")).toEqual({ name: "Province", hidden: false, parent: { code: "DK" } });
  });

  test("reverting a population's only import hides it, and the next import starts afresh", async () => {
    const { id } = await api.import(counts("ONCE", 2000, { name: "Wrong", parent: "DK" }));
    const undoing = await revert(id);
    expect(await isListed("ONCE")).toBe(false);
    const redoing = await revert(undoing.import.id);
    expect(await isListed("ONCE")).toBe(true);
    await revert(redoing.import.id);
    await api.import(counts("X", 2000, { name: "Right" }), { population: "ONCE" });
    expect(await details("ONCE")).toEqual({ name: "Right", hidden: false, parent: null });
  });

  test("an emptied population stays listed while it has regions", async () => {
    const { id } = await api.import(counts("TOP", 2000));
    await api.import(counts("UNDER", 2000, { parent: "TOP" }));
    await revert(id);
    expect(await isListed("TOP")).toBe(true);
  });

  test("an admin renames, moves, hides and restores, and later files leave that alone", async () => {
    await api.import(counts("SET", 2000, { name: "Old", parent: "TR" }));
    const { import: entry } = await update(`code: "SET", name: "New", parent: "DK", hidden: true`);
    expect([await isListed("SET"), codesOf((await read("DK", "regions { code }")).regions).includes("SET")]).toEqual([
      false,
      false,
    ]);
    const { populations } = await api.query(`{ populations(search: "SET", includeHidden: true) { totalCount } }`);
    expect(populations.totalCount).toBe(1);
    const { warnings } = await api.import(counts("SET", 2001, { name: "Old", parent: "TR" }));
    expect(codesOf(warnings)).toEqual(expect.arrayContaining(["NAME_KEPT", "PARENT_KEPT", "POPULATION_HIDDEN"]));
    expect(await details("SET")).toEqual({ name: "New", hidden: true, parent: { code: "DK" } });

    await update(`code: "SET", parent: ""`);
    await revert(entry.id);
    expect(await details("SET")).toEqual({ name: "Old", hidden: false, parent: null });
  });

  test.each([
    [`code: "none", name: "A"`, "NOT_FOUND", "code"],
    [`code: "TR", name: " "`, "INVALID_INPUT", "name"],
    [`code: "TR", parent: "none"`, "INVALID_PARENT", "parent"],
    [`code: "TR", parent: "TR1"`, "INVALID_PARENT", "parent"],
  ])("populationUpdate(%s) is refused", async (input, code, field) => {
    expect((await update(input)).userErrors).toEqual([{ code, field: ["input", field] }]);
  });

  test("only an admin may update a population", async () => {
    const mutation = `mutation { populationUpdate(input: { code: "DK", hidden: true }) { userErrors { code } } }`;
    expect((await api.error(mutation, {}, null)).code).toBe("UNAUTHENTICATED");
  });

  test("a sum's definition can be reverted, the newest first", async () => {
    for (const code of ["P1", "P2", "P3"]) await api.import(counts(code, 2000));
    const define = async (...parts) =>
      (await mutate(`populationSum(input: { code: "PS", parts: ${JSON.stringify(parts)} })`)).import.id;
    const [first, second] = [await define("P1", "P2"), await define("P1", "P2", "P3")];
    expect(codesOf((await revert(first)).userErrors)).toEqual(["REVERT_CONFLICT"]);
    await revert(second);
    expect(await read("PS", "parts { code } series(measure: DEATHS) { values }")).toEqual({
      parts: [{ code: "P1" }, { code: "P2" }],
      series: [{ values: [10, 100] }],
    });
    await revert(first);
    expect(await read("PS", "hidden parts { code } series { year }")).toEqual({ hidden: true, parts: [], series: [] });
  });

  test("an import of release 0.1.0 is reverted in its figures, with a warning that it kept no names", async () => {
    const { populations } = (await api.query(`{ import(id: 5) { populations { code name revision } } }`)).import;
    const [{ code, name, revision }] = populations;
    const fields = `series { ${SERIES} import { id } }`;
    const before = await api.query(`{ population(code: "${code}", revision: ${revision - 1}) { ${fields} } }`);
    expect(await read(code, fields)).not.toEqual(before.population);
    expect(codesOf((await revert(5)).import.warnings)).toContain("NAMES_NOT_RESTORED");
    expect(await read(code, `name ${fields}`)).toEqual({ name, ...before.population });
  });
});

test("the examples are left out of a store whose own figures they would replace", async () => {
  await api.import(counts("DK", 2012));
  await api.database.sql`delete from milestones where name = 'examples'`;
  const before = await read("DK", "revision");
  await loadExamplesOnce(api.server.services);
  expect(await read("DK", "revision")).toEqual(before);
});
