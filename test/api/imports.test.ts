import fc from "fast-check";
import { expect, test } from "vitest";
import { codesOf } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const HEADER = "population,sex,year,age,deaths,exposure";
const csv = (code, year, deaths) =>
  `${HEADER}\n${code},female,${year},0,${deaths},1000\n${code},female,${year},1+,50,1000`;
const isStored = async (code) =>
  (await api.request(`{ population(code: "${code}") { code } }`)).data.population !== null;

test("an imported value comes back bit for bit, through the API and through SQL", async () => {
  const random = fc.sample(fc.double({ min: 1e-300, max: 1e15, noNaN: true }), { seed: 1, numRuns: 140 });
  const values = [0.30000000000000004, 0, 5e-324, 123456789.12345679, ...random];
  await api.import([HEADER, ...values.map((value, age) => `BITS,male,2000,${age},${value},1`)].join("\n"));
  await api.restart();
  const { observations } = await api.mortality("BITS", "MALE", "observations(year: 2000) { deaths }");
  expect(observations.map((each) => each.deaths)).toEqual(values);
  const cells = await api.database
    .sql`select value from cells where population = 'BITS' and measure = 'DEATHS' order by age`;
  expect(cells.map((cell) => cell.value)).toEqual(values);
});

test("a missing cell stays missing, and is not zero", async () => {
  await api.import(csv("GAP", 2000, "NA"));
  const { observations } = await api.mortality("GAP", "FEMALE", "observations(year: 2000) { age width deaths mx }");
  expect(observations).toEqual([
    { age: 0, width: 1, deaths: null, mx: null },
    { age: 1, width: null, deaths: 50, mx: 0.05 },
  ]);
});

test("each import makes one revision, and the older ones stay readable", async () => {
  for (const text of [csv("REV", 2000, 10), csv("REV", 2001, 9), csv("REV", 2000, 11)]) await api.import(text);
  const read = async (revision) => {
    const query = `query ($revision: Int) { population(code: "REV", revision: $revision) {
      revision mortality(sex: FEMALE) { years observations(year: 2000) { deaths } } } }`;
    const { population } = await api.query(query, { revision });
    return [population.revision, population.mortality.years, population.mortality.observations[0].deaths];
  };
  expect(await read(1)).toEqual([1, [2000], 10]);
  expect(await read(2)).toEqual([2, [2000, 2001], 10]);
  expect(await read(null)).toEqual([3, [2000, 2001], 11]);
  expect((await api.error(`{ population(code: "REV", revision: 4) { code } }`)).message).toContain("its newest is 3");
});

test("the same file twice changes nothing", async () => {
  await api.import(csv("TWICE", 2000, 10));
  const again = await api.import(csv("TWICE", 2000, 10));
  expect(again).toMatchObject({ id: null, populations: [{ revision: 1 }] });
  expect(codesOf(again.warnings)).toContain("NOTHING_CHANGED");
});

test("imports at once each build on the other's revision", async () => {
  const years = [2000, 2001, 2002, 2003];
  const imports = await Promise.all(years.map((year) => api.import(csv("RACE", year, 10))));
  expect(new Set(imports.map((each) => each.populations[0].revision))).toEqual(new Set([1, 2, 3, 4]));
  expect(await api.mortality("RACE", "FEMALE", "years")).toEqual({ years });
});

test("one bad file among good ones is named with its line, and nothing is stored", async () => {
  const payload = await api.tryImport([
    { name: "good.csv", text: csv("GOOD", 2000, 10) },
    { name: "bad.csv", text: csv("BAD", 2000, -3) },
  ]);
  expect(payload).toMatchObject({ import: null, userErrors: [{ code: "INVALID_VALUE", file: "bad.csv", line: 2 }] });
  expect(await isStored("GOOD")).toBe(false);
});

test("a dry run can be queried, and stores nothing", async () => {
  const { importCreate } = await api.query(
    `mutation ($text: String) { importCreate(input: { files: [{ name: "a.csv", text: $text }], dryRun: true }) {
      import { id populations { mortality(sex: MALE) { lifeExpectancy { value } } } } } }`,
    { text: syntheticCsv("DRY", 2000, 2001) },
  );
  expect(await isStored("DRY")).toBe(false);
  await api.import(syntheticCsv("DRY", 2000, 2001));
  const mortality = await api.mortality("DRY", "MALE", "lifeExpectancy { value }");
  expect(importCreate.import).toEqual({ id: null, populations: [{ mortality }] });
});

test("only and population pick one of a file's populations and give it a code", async () => {
  const text = `${csv("A", 2000, 1)}\n${csv("B", 2000, 2).replace(HEADER, "")}`;
  expect((await api.tryImport(text, { population: "X" })).userErrors).toMatchObject([
    { field: ["input", "population"] },
  ]);
  expect((await api.import(text, { population: "X", only: ["B"] })).populations).toEqual([
    { code: "X", name: "B", revision: 1 },
  ]);
});

test("an encoding is that of bytes, and leaves text as it is", async () => {
  const { populations } = await api.import([{ name: "a.csv", text: csv("Łódź", 2000, 1), encoding: "windows-1250" }]);
  expect(populations).toMatchObject([{ code: "Łódź" }]);
});

test("a parent must exist, and cannot be its own region", async () => {
  const text = (parent) => `population,parent,sex,year,age,mx\nP1,${parent},male,2000,0+,0.1`;
  for (const parent of ["NOWHERE", "P1"])
    expect(codesOf((await api.tryImport(text(parent))).userErrors)).toEqual(["INVALID_PARENT"]);
});

test("a code is text, whatever it holds", async () => {
  const code = "x'); drop table series; --%_{İ}";
  await api.import(csv("ANY", 2000, 10), { population: code });
  expect(await api.mortality(code, "FEMALE", "years")).toEqual({ years: [2000] });
  expect((await api.query(`{ populations(search: "%") { nodes { code } } }`)).populations.nodes).toEqual([{ code }]);
  expect((await api.error(`{ population(code: "a\\u0000") { code } }`)).code).toBe("NOT_FOUND");
});

test("pages of a list join up to the whole list", async () => {
  const query = `query ($after: String) { imports(first: 2, after: $after) { totalCount nodes { id } pageInfo { hasNextPage endCursor } } }`;
  for (const year of [2000, 2001, 2002]) await api.import(csv("PAGES", year, 10));
  const ids = [];
  let page;
  do {
    page = (await api.query(query, { after: page?.pageInfo.endCursor })).imports;
    ids.push(...page.nodes.map((node) => Number(node.id)));
  } while (page.pageInfo.hasNextPage);
  expect(ids).toEqual((await api.database.sql`select id from imports order by id desc`).map((row) => row.id));
  expect(page.totalCount).toBe(ids.length);
  expect((await api.error(query, { after: "nonsense" })).code).toBe("INVALID_INPUT");
});

test("causes on different ages, whatever their names, are stored, replaced and put back whole", async () => {
  const names = ['a "b", {c}', "NULL", '"values":[1]', "back\\slash"];
  const csv = (deaths) =>
    [
      "population,sex,year,cause,age,deaths",
      ...names.flatMap((name, i) =>
        (i % 2 ? ["0-4", "5+"] : ["0", "1-4", "5+"]).map(
          (age) => `ODD,male,2000,"${name.replaceAll('"', '""')}",${age},${deaths + i}`,
        ),
      ),
    ].join("\n");
  const stored = () =>
    api.database.sql`select cause, values from series where population = 'ODD' and replaced_in is null order by values`;
  await api.import(csv(0.1));
  const first = await stored();
  expect(first).toEqual(names.map((cause, i) => ({ cause, values: Array(i % 2 ? 2 : 3).fill(0.1 + i) })));
  const { id } = await api.import(csv(7));
  await api.query(`mutation { importRevert(id: ${id}) { userErrors { message } } }`);
  expect(await stored()).toEqual(first);
});
