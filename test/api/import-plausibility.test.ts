import { expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { codesOf } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { syntheticCsv, syntheticRate } from "../support/synthetic.js";

const api = useServer();
const AGES = [0, 1, ...sequence(5, 95, 5)];
const label = (age) => (age === 95 ? "95+" : age);
const deathsAt = (age) => Math.round(1e5 * syntheticRate(age, 2019));
const table = (heading, valueAt) =>
  [`sex,year,age,${heading}`, ...AGES.map((age) => `female,2019,${label(age)},${valueAt(age)}`)].join("\n");

async function attempt(population, file) {
  const { importCreate } = await api.query(
    `mutation ($input: ImportInput!) {
      importCreate(input: $input) { import { warnings { code } } userErrors { code message } }
    }`,
    { input: { population, files: [{ name: "data.csv", ...file }] } },
  );
  return { warnings: codesOf(importCreate.import?.warnings ?? []), errors: importCreate.userErrors };
}
const e0 = async (code) =>
  (await api.mortality(code, "FEMALE", "lifeTable(year: 2019) { lifeExpectancy }")).lifeTable.lifeExpectancy;

test("a fiftieth of the deaths is stored with a warning where the heading says deaths", async () => {
  await api.import(syntheticCsv("STATED"));
  const { warnings, errors } = await attempt("STATED", { text: table("deaths", (age) => deathsAt(age) / 50) });
  expect(errors).toEqual([]);
  expect(warnings).toContain("SIZE_CHANGED");
});

test("the same beside an unexplained label is refused, and the stored year stays", async () => {
  await api.import(syntheticCsv("GUESSED"));
  const before = await e0("GUESSED");
  const text = table("item,deaths", (age) => `Xyzzy,${deathsAt(age) / 50}`);
  const { errors } = await attempt("GUESSED", { text });
  expect(errors).toMatchObject([{ message: expect.stringMatching(/Xyzzy.*cause/s) }]);
  expect(await e0("GUESSED")).toBe(before);
});

test("deaths stated to be a population are stored with a warning", async () => {
  const file = { text: table("value", deathsAt), measure: "POPULATION", countDate: "MID_YEAR" };
  expect((await attempt("SWAPPED", file)).warnings).toContain("IMPLAUSIBLE_FIGURES");
});

test("an ordinary year draws neither warning", async () => {
  await api.import(syntheticCsv("USUAL"));
  const { warnings, errors } = await attempt("USUAL", { text: table("deaths", deathsAt) });
  expect([...errors, ...warnings.filter((code) => /SIZE_CHANGED|IMPLAUSIBLE/.test(code))]).toEqual([]);
});
