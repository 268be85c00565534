import { beforeAll, expect, test } from "vitest";
import { expectRelative, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const PAYLOAD = "{ scenario { version } userErrors { code field } }";
const create = async (input) =>
  (await api.query(`mutation ($input: ScenarioCreateInput!) { scenarioCreate(input: $input) ${PAYLOAD} }`, { input }))
    .scenarioCreate;
const read = async (name, selection, version?) =>
  (
    await api.query(
      `query ($name: String!, $version: Int) { scenario(name: $name, version: $version) { ${selection} } }`,
      { name, version },
    )
  ).scenario;
const FIGURES = "mortality(sex: MALE) { lifeExpectancy { year value interval { lower upper } } }";
const base = { population: "SYN", forecast: { to: 2040 } };
beforeAll(() => api.import(syntheticCsv("SYN")));

test("a scenario without adjustments is the forecast", async () => {
  await create({ ...base, name: "plain" });
  const { forecast } = await api.mortality(
    "SYN",
    "MALE",
    "forecast(spec: { to: 2040 }) { lifeExpectancy { year value interval { lower upper } } }",
  );
  expect((await read("plain", FIGURES)).mortality).toEqual(forecast);
});

test("a version keeps its figures through an import, an emptied cache and a restart; a refresh moves on", async () => {
  await api.import(syntheticCsv("PIN", 2000, 2015));
  await create({ ...base, name: "pinned", population: "PIN" });
  const before = await read("pinned", FIGURES);
  expect(await read("pinned", "stale")).toEqual({ stale: false });

  await api.import(syntheticCsv("PIN", 2016, 2019));
  await api.server.services.cache.flush();
  await api.database.sql`truncate cached_results`;
  await api.restart();
  expect(await read("pinned", `stale population { revision } ${FIGURES}`)).toEqual({
    stale: true,
    population: { revision: 1 },
    ...before,
  });

  await api.query(`mutation { scenarioRefresh(name: "pinned") ${PAYLOAD} }`);
  const refreshed = await read("pinned", "version stale mortality(sex: MALE) { ... on Forecast { origin } }");
  expect(refreshed).toEqual({ version: 2, stale: false, mortality: { origin: 2019 } });
  expect(await read("pinned", FIGURES, 1)).toEqual(before);
});

test("a scale multiplies the rates of its ages in the projected years, and no others", async () => {
  await create({ ...base, name: "unscaled" });
  await create({ ...base, name: "scaled", adjustments: [{ scale: { factor: 0.8, ages: { from: 65 } } }] });
  const tables =
    "mortality(sex: FEMALE) { past: lifeTable(year: 2019) { columns { mx } } future: lifeTable(year: 2030) { columns { age mx } } }";
  const [plain, scaled] = [(await read("unscaled", tables)).mortality, (await read("scaled", tables)).mortality];
  const { age, mx } = plain.future.columns;
  expectRelative(
    scaled.future.columns.mx,
    mx.map((rate, i) => (age[i] >= 65 ? 0.8 * rate : rate)),
    1e-12,
  );
  expect(scaled.past).toEqual(plain.past);
});

test("halving a constant rate doubles life expectancy in an observed year", async () => {
  await api.import("population,sex,year,age,mx\nFLAT,total,2000,0+,0.02");
  await create({ name: "halved", population: "FLAT", adjustments: [{ scale: { factor: 0.5 } }] });
  const { mortality } = await read("halved", "mortality(sex: TOTAL) { lifeTable(year: 2000) { lifeExpectancy } }");
  expectWithin(mortality.lifeTable.lifeExpectancy, 100, 1e-12);
});

test("a comparison gives each scenario less the baseline, and exactly zero for a factor of 1", async () => {
  for (const factor of [1, 0.9]) await create({ ...base, name: `x${factor}`, adjustments: [{ scale: { factor } }] });
  await create({ ...base, name: "baseline" });
  const { comparison } =
    await api.query(`{ comparison(baseline: { name: "baseline" }, others: [{ name: "x1" }, { name: "x0.9" }]) {
    lifeExpectancy(sex: MALE, years: { from: 2040 }) { values { value } differences { value interval { lower upper } } } } }`);
  const [baseline, same, lower] = comparison.lifeExpectancy;
  expect(same.differences).toEqual([{ value: 0, interval: { lower: 0, upper: 0 } }]);
  expect(lower.differences[0].value).toBe(lower.values[0].value - baseline.values[0].value);
  expect(lower.differences[0].interval.lower).toBeGreaterThan(0);
});

test.each([
  [{ name: " " }, ["name"]],
  [{ population: "nowhere" }, ["population"]],
  [{ forecast: { to: 1990 } }, ["forecast", "to"]],
  [{ adjustments: [{ scale: { factor: -1 } }] }, ["adjustments", "0", "scale", "factor"]],
  [{ adjustments: [{ scale: { factor: 2, years: { from: 2100 } } }] }, ["adjustments", "0", "scale", "years"]],
])("%j is refused at its field, and stores nothing", async (change, field) => {
  expect(await create({ ...base, name: "bad", ...change })).toMatchObject({
    scenario: null,
    userErrors: [{ field: ["input", ...field] }],
  });
  expect((await api.error(`{ scenario(name: "bad") { name } }`)).code).toBe("NOT_FOUND");
});

test("of two who take one name at once, one is told so", async () => {
  const payloads = await Promise.all([1, 2].map(() => create({ ...base, name: "contested" })));
  expect(payloads.flatMap((payload) => payload.userErrors)).toEqual([{ code: "NAME_TAKEN", field: ["input", "name"] }]);
});
