import { createHash } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { mean, sequence } from "../../src/numerics/arrays.js";
import { codesOf } from "../support/numbers.js";
import { dataFile, describeWithData } from "../support/reference-data.js";
import { useServer } from "../support/server.js";

const api = useServer();
const HEADER = "population,sex,year,age,deaths,exposure";
const csv = (code, year, infants, older = 50) =>
  `${HEADER}\n${code},female,${year},0,${infants},1000\n${code},female,${year},1+,${older},1000`;
const CHANGES = "changes { before { revision } after { code revision } cells { added changed removed unchanged } }";
const revert = async (id, dryRun = false) =>
  (
    await api.query(
      `mutation { importRevert(id: "${id}", dryRun: ${dryRun}) { import { id reverts { id } ${CHANGES} } userErrors { code } } }`,
    )
  ).importRevert;
const preview = async (input, fields) =>
  (
    await api.query(`mutation ($input: ImportInput!) { importCreate(input: $input) { import { ${fields} } } }`, {
      input: { ...input, dryRun: true },
    })
  ).importCreate.import;
const files = (text) => ({ files: [{ name: "a.csv", text }] });
const deathsOf = async (code, year) =>
  (await api.mortality(code, "FEMALE", `observations(year: ${year}) { deaths }`)).observations.map(
    (each) => each.deaths,
  );
const yearsOf = async (code) => (await api.mortality(code, "FEMALE", "years")).years;

test("a preview counts cells, and gives life expectancy before and after and the scenarios that would go stale", async () => {
  await api.import(csv("PRE", 2000, 0));
  await api.query(`mutation { scenarioCreate(input: { name: "plan", population: "PRE" }) { userErrors { code } } }`);
  const text = `${csv("PRE", 2000, 0, 40)}\n${csv("PRE", 2001, 0, 25)}`;
  const { changes } = await preview(
    files(text),
    "changes { cells { added changed removed unchanged } staleScenarios { name } lifeExpectancy { year before after } }",
  );
  expect(changes).toMatchObject([
    {
      cells: { added: 4, changed: 1, removed: 0, unchanged: 3 },
      staleScenarios: [{ name: "plan" }],
      lifeExpectancy: [
        { year: 2000, before: expect.closeTo(1 + 1000 / 50), after: expect.closeTo(1 + 1000 / 40) },
        { year: 2001, before: null, after: expect.closeTo(1 + 1000 / 25) },
      ],
    },
  ]);
  expect(await yearsOf("PRE")).toEqual([2000]);
});

test.each([
  ["DEATHS_ABOVE_EXPOSURE", csv("Q", 2005, 1001)],
  ["JUMP_FROM_LAST_YEAR", csv("Q", 2001, 10, 150)],
  ["AGE_GRID_CHANGED", `${HEADER}\nQ,female,2001,0+,60,2000`],
  ["AGE_HEAPING", [HEADER, ...sequence(20, 70).map((age) => `Q,male,2000,${age},1,${age % 5 ? 100 : 200}`)].join("\n")],
  ["NO_EXPOSURE_YET", "population,sex,year,age,deaths\nQ,male,2000,0+,5"],
])("a preview warns of %s", async (code, text) => {
  await api.import(csv("Q", 2000, 10));
  expect(
    codesOf((await preview(files(text), "warnings { code }")).warnings).filter((each) => each !== "OPEN_AGE_ASSUMED"),
  ).toEqual([code]);
});

test("a change in life expectancy is refused at an age that nobody has", async () => {
  const query = `{ population(code: "Q") { changeSince { lifeExpectancy(age: -1) { year } } } }`;
  await api.import(csv("Q", 2000, 10));
  expect((await api.error(query)).code).toBe("INVALID_INPUT");
});

test("a revert undoes one import and leaves the others, and can be undone itself", async () => {
  await api.import(csv("UNDO", 2000, 10));
  const { id } = await api.import(`${csv("UNDO", 2000, 11)}\n${csv("UNDO", 2001, 9)}`);
  await api.import(csv("UNDO", 2002, 8));
  expect((await revert(id, true)).import).toMatchObject({
    id: null,
    changes: [{ cells: { changed: 1, removed: 4, unchanged: 7 } }],
  });
  const undoing = (await revert(id)).import;
  expect(undoing).toMatchObject({ reverts: { id }, changes: [{ before: { revision: 3 }, after: { revision: 4 } }] });
  expect([await yearsOf("UNDO"), await deathsOf("UNDO", 2000)]).toEqual([
    [2000, 2002],
    [10, 50],
  ]);
  expect((await revert(id)).import.id).toBeNull();
  await revert(undoing.id);
  expect(await deathsOf("UNDO", 2000)).toEqual([11, 50]);
});

test("a revert never discards a later correction", async () => {
  const { id } = await api.import(csv("LATER", 2000, 10));
  await api.import(csv("LATER", 2000, 11));
  expect(codesOf((await revert(id)).userErrors)).toEqual(["REVERT_CONFLICT"]);
  expect(codesOf((await revert("none")).userErrors)).toEqual(["NOT_FOUND"]);
});

test("the history has each file's checksum, and any two revisions can be compared", async () => {
  for (const year of [2000, 2001, 2002]) await api.import(csv("HIST", year, 10));
  const { imports, population } =
    await api.query(`{ imports(population: "HIST") { totalCount nodes { files { sha256 } } }
    population(code: "HIST") { changeSince(revision: 1) { series { year measure cells { added } } } } }`);
  expect(imports).toMatchObject({
    totalCount: 3,
    nodes: {
      2: {
        files: [
          {
            sha256: createHash("sha256")
              .update(csv("HIST", 2000, 10))
              .digest("hex"),
          },
        ],
      },
    },
  });
  expect(population.changeSince.series).toEqual(
    [2001, 2002].flatMap((year) => ["DEATHS", "EXPOSURE"].map((measure) => ({ year, measure, cells: { added: 2 } }))),
  );
});

test("new causes of a sex and year replace all the stored ones", async () => {
  const text = (...causes) =>
    ["population,sex,year,age,cause,deaths", ...causes.map((cause) => `WHY,male,2000,0+,${cause},1`)].join("\n");
  await api.import(text("C34", "I21"));
  await api.import(text("C34", "J18"));
  const rows = await api.database
    .sql`select cause from series where population = 'WHY' and replaced_in is null order by cause`;
  expect(rows.map((row) => row.cause)).toEqual(["C34", "J18"]);
});

test("a sum of populations follows its parts through imports and reverts", async () => {
  await api.import(`${csv("N", 2000, 1)}\n${csv("S", 2000, 2)}`);
  const define = async (parts) =>
    (
      await api.query(
        `mutation { populationSum(input: { code: "NS", parts: ${JSON.stringify(parts)} }) { userErrors { code } } }`,
      )
    ).populationSum.userErrors;
  expect(await define(["N", "N"])).toEqual([{ code: "INVALID_INPUT" }]);
  expect(await define(["N", "S"])).toEqual([]);
  expect(await deathsOf("NS", 2000)).toEqual([3, 100]);
  const { id } = await api.import(csv("S", 2000, 5));
  expect(await deathsOf("NS", 2000)).toEqual([6, 100]);
  await revert(id);
  expect(await deathsOf("NS", 2000)).toEqual([3, 100]);
  expect((await api.tryImport(csv("NS", 2001, 1))).import).toBeNull();
});

describeWithData("the new year", () => {
  const linesOf = (name) =>
    gunzipSync(Buffer.from(dataFile(`files/tuik-tidy/${name}.csv.gz`).base64, "base64"))
      .toString()
      .trim()
      .split(/\r?\n/);
  const part = (name, isWanted, options = {}) => ({
    name: `${name}.csv`,
    text: linesOf(name)
      .filter((line, i) => i === 0 || isWanted(Number(line.split(",")[3])))
      .join("\n"),
    ...options,
  });
  const both = (isWanted) => [part("deaths", isWanted), part("population-age1", isWanted, { countDate: "YEAR_END" })];

  test("Türkiye and its provinces match TÜİK, take 2025, and give it back", { timeout: 300_000 }, async () => {
    expect((await api.import(both((year) => year <= 2024))).populations).toHaveLength(82);
    const e0 = (sex) =>
      `${sex}: mortality(sex: ${sex.toUpperCase()}) { lifeExpectancy(years: { from: 2020, to: 2020 }, options: { poolYears: 3 }) { value } }`;
    const { population } = await api.query(
      `fragment E on Population { code ${e0("female")} ${e0("male")} } { population(code: "TR") { ...E regions { ...E } } }`,
    );
    const published = new Map(
      linesOf("life-expectancy")
        .map((line) => line.split(","))
        .map(([code, , , year, sex, value]) => [`${code} ${year} ${sex}`, Number(value)]),
    );
    const errorsOf = (each) =>
      ["female", "male"].map((sex) =>
        Math.abs(each[sex].lifeExpectancy[0].value - published.get(`${each.code} 2020 ${sex}`)),
      );

    expect(Math.max(...errorsOf(population))).toBeLessThan(0.15);
    expect(population.regions).toHaveLength(81);
    expect(mean(population.regions.flatMap(errorsOf))).toBeLessThan(0.3);

    const { id } = await api.import(both((year) => year === 2025));
    expect((await yearsOf("TR-69")).at(-1)).toBe(2025);
    await revert(id);
    expect((await yearsOf("TR-69")).at(-1)).toBe(2024);
    const digests = await api.database
      .sql`select count(distinct digest)::int as n from revisions where population like 'TR%' and number <> 2`;
    expect(digests[0].n).toBe(82);
  });
});
