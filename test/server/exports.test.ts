import { read, utils } from "@e965/xlsx";
import { parse } from "csv-parse/sync";
import { beforeAll, expect, test } from "vitest";
import { csvOf } from "../../src/services/exports/csv.js";
import { ADMIN_KEY } from "../support/client.js";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer({ GRAUNT_PUBLIC_READ: "false" });
const scenarios = scenariosOf(api);
const FORMULA = '=1+2";=3,Ünïcode #1';
const base = { population: "SYN", forecast: { to: 2030 } };

const download = (file, parameters, key = ADMIN_KEY) =>
  fetch(`${api.server.url}/export/${file}?${new URLSearchParams(parameters)}`, {
    headers: key ? { authorization: `Bearer ${key}` } : {},
  });

async function csv(file, parameters) {
  const records = parse(await (await download(file, parameters)).text(), {
    relax_column_count: true,
    cast: (text, { quoting }) => (quoting || text.startsWith("#") || /^[a-z]/i.test(text) ? text : text ? +text : null),
  });
  const isNote = ([first]) => `${first}`.startsWith("# ");
  const [columns, ...rows] = records.filter((record) => !isNote(record));
  return {
    notes: records.filter(isNote).map(([label, value]) => [label.slice(2), value]),
    rows: rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]]))),
  };
}

beforeAll(async () => {
  await api.import(syntheticCsv("SYN"), { source: "The office" });
  await scenarios.create({ ...base, name: "plain" });
  await scenarios.create({ ...base, name: FORMULA, description: "@a\n=b", adjustments: [{ scale: { factor: 1.1 } }] });
});

test("a life table's file holds the API's figures to the last digit, with its method and revision", async () => {
  const { lifeTable } = await api.mortality(
    "SYN",
    "MALE",
    "lifeTable(year: 2010, options: { openAge: 85 }) { rows { age width mx qx ax lx dx Lx Tx ex } }",
  );
  const parameters = { population: "SYN", sex: "male", year: 2010, options: '{"openAge": 85, "radix": null}' };
  const { rows, notes } = await csv("life-table.csv", parameters);
  expect(rows).toEqual(lifeTable.rows);
  expect(Object.fromEntries(notes)).toMatchObject({ "Data revision": 1, Rates: "Deaths and exposure of 2010" });

  const book = read(await (await download("life-table.xlsx", parameters)).arrayBuffer());
  expect(utils.sheet_to_json(book.Sheets.Figures, { defval: null })).toEqual(lifeTable.rows);
  expect(utils.sheet_to_json(book.Sheets.Method, { header: 1 })).toEqual(notes);
});

test("a forecast's file holds life expectancy, its interval and the rates, for a scenario as for a spec", async () => {
  const { mortality } = await scenarios.read(
    "plain",
    `mortality(sex: FEMALE) { lifeExpectancy(age: 65) { year value interval(level: 0.8) { lower upper } }
      lifeTable(year: 2030) { rows { mx } } }`,
  );
  const common = { sex: "FEMALE", age: 65, level: 0.8 };
  const { rows, notes } = await csv("forecast.csv", { ...common, scenario: "plain" });
  const series = rows.map((row) => ({
    year: row.year,
    value: row.ex,
    interval: { lower: row.ex_lower, upper: row.ex_upper },
  }));
  expect(series).toEqual(mortality.lifeExpectancy);
  expect(rows.at(-1).mx_1).toBe(mortality.lifeTable.rows[1].mx);
  expect(Object.fromEntries(notes)).toMatchObject({ Scenario: "plain", Version: 1, Seed: 1 });
  expect((await csv("forecast.csv", { ...common, population: "SYN", forecast: '{"to":2030}' })).rows).toEqual(rows);
});

test("in a comparison's file typed names stay text, and negative numbers stay numbers", async () => {
  const parameters = [
    ["scenario", "plain"],
    ["scenario", FORMULA],
    ["sex", "MALE"],
    ["from", 2030],
  ];
  const { lifeExpectancy } = await scenarios.compare(
    ["plain", FORMULA],
    "lifeExpectancy(sex: MALE, years: { from: 2030 }) { differences { value } }",
  );
  const difference = lifeExpectancy[1].differences[0].value;
  expect(difference).toBeLessThan(0);
  const { rows, notes } = await csv("comparison.csv", parameters);
  expect(rows).toMatchObject([
    { scenario: "plain", difference: 0 },
    { scenario: `'=1+2";'=3,Ünïcode #1`, difference },
  ]);
  expect(notes).toContainEqual(["Description", "'@a =b"]);

  const sheet = read(await (await download("comparison.xlsx", parameters)).arrayBuffer()).Sheets.Figures;
  expect(sheet.B3).toMatchObject({ t: "s", v: FORMULA });
  expect(sheet.B3.f).toBeUndefined();
});

test.each([`a"b',c;=1+1`, 'a;"=1+1', "a; @SUM(1);+2;;-3", "a;\n=1"])(
  "%j gives no formula where a spreadsheet splits the line on semicolons",
  (text) => {
    const file = csvOf({ title: "", notes: [["Scenario", text]], columns: ["year", "scenario"], rows: [[2030, text]] });
    const cells = file.toString().split(/[;\n]/);
    expect(cells.filter((cell) => /^[\s"]*[=+\-@]/.test(cell))).toEqual([]);
  },
);

test("a file credits the imports that its figures rest on, and not the newest", async () => {
  const year = (year) => `population,sex,year,age,mx\nSYN,male,${year},0,0.01\nSYN,male,${year},1+,0.02`;
  await api.import(year(1900), { source: "Parish registers" });
  const sources = async (file, parameters) =>
    (await csv(file, { sex: "male", ...parameters })).notes
      .filter(([label]) => label === "Source")
      .map((note) => note[1]);
  expect(await sources("life-table.csv", { population: "SYN", year: 1900 })).toEqual(["Parish registers"]);
  expect(await sources("life-table.csv", { population: "SYN", year: 2010 })).toEqual(["The office"]);
  expect(await sources("forecast.csv", { scenario: "plain" })).toEqual(["The office"]);
  expect(await sources("comparison.csv", { scenario: "plain" })).toEqual(["The office"]);
  expect(await sources("series.csv", { population: "SYN" })).toEqual(["The office", "Parish registers"]);
  await api.query(`mutation { importRevert(id: 2) { import { id } } }`);
});

test("a file's name is plain, whatever the scenario's", async () => {
  const { headers } = await download("forecast.csv", { scenario: FORMULA, sex: "MALE" });
  expect(headers.get("content-disposition")).toBe('attachment; filename="forecast-1-2-3-unicode-1-male.csv"');
});

test.each([
  ["life-table.csv", { population: "SYN", sex: "MALE" }, 400, /year is wrong: it is missing/],
  ["life-table.csv", "population=SYN&sex=male&year=2010&year=2011", 400, /year is wrong: it is given more than once/],
  ["life-table.csv", { population: "SYN", sex: "m", year: 2010 }, 400, /sex is wrong: expected female, male or total/],
  ["life-table.csv", { population: "SYN", sex: "MALE", year: 1900, options: "null" }, 400, /no male data for 1900/],
  ["life-table.csv", { population: "SYN", sex: "MALE", year: "20x" }, 400, /year is wrong/],
  ["life-table.csv", { population: "SYN", sex: "MALE", year: 2010, radix: 1 }, 400, /no parameter "radix"/],
  ["life-table.csv", { population: "SYN", scenario: "plain", sex: "MALE", year: 2010 }, 400, /either/],
  ["life-table.csv", { population: "none", sex: "MALE", year: 2010 }, 404, /no population/],
  ["series.csv", { population: "SYN", measure: "lives" }, 400, /measure is wrong: expected one of deaths/],
  ["series.csv", { population: "SYN", measure: "births" }, 400, /no such figures/],
  ["series.csv", { population: "SYN", from: 2010, to: 2000 }, 400, /backwards/],
  ["forecast.csv", { population: "SYN", sex: "MALE" }, 400, /has a forecast/],
  ["forecast.csv", { population: "SYN", sex: "MALE", forecast: '{"to":"soon"}' }, 400, /ForecastSpec/],
  ["forecast.csv", { population: "SYN", sex: "MALE", forecast: "{" }, 400, /ForecastSpec/],
  ["forecast.xlsx", { scenario: "plain", sex: "MALE", level: 95 }, 400, /level/],
  ["comparison.csv", { scenario: "plain", version: 7, sex: "MALE" }, 404, /no version 7/],
])("%s with %j is refused with the reason", async (file, parameters, status, reason) => {
  const response = await download(file, parameters);
  expect(response.status).toBe(status);
  expect((await response.json()).errors[0].message).toMatch(reason);
});

test("where reading needs a key, so does an export", async () => {
  expect((await download("forecast.csv", { scenario: "plain", sex: "MALE" }, "")).status).toBe(401);
});
