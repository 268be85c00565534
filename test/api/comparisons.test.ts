import { beforeAll, describe, expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { expectRelative, expectWithin } from "../support/numbers.js";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const scenarios = scenariosOf(api);
const { create, compare } = scenarios;
const base = { population: "SYN", forecast: { to: 2070 } };
const POINT = "value interval { lower upper }";
const IN_2040 = "sex: MALE, years: { from: 2040, to: 2040 }";
const valuesOf = (series) => series.map(({ value }) => value);

beforeAll(async () => {
  await api.import(syntheticCsv("SYN"));
  await create({ ...base, name: "baseline" });
  await create({ ...base, name: "lower", adjustments: [{ scale: { factor: 0.9 } }] });
});

test("adjustments that change nothing give differences of exactly zero", async () => {
  const adjustments = [
    { scale: { factor: 1, fullBy: 2050, sex: "MALE" } },
    { shock: { factor: 1, year: 2030 } },
    { reduceCause: { cause: "any", reduction: 0, shares: { byAge: [{ age: 0, share: 0.5 }] } } },
  ];
  await create({ ...base, name: "same", adjustments });
  const { male, total, decomposition } = await compare(
    ["baseline", "same"],
    `male: lifeExpectancy(${IN_2040}) { differences { ${POINT} } }
    total: lifeExpectancy(sex: TOTAL, years: { from: 2070 }) { differences { ${POINT} } }
    decomposition(sex: MALE, year: 2040) { decomposition { byAge { contribution } } }`,
  );
  for (const series of [male, total]) {
    expect(series[1].differences).toEqual([{ value: 0, interval: { lower: 0, upper: 0 } }]);
  }
  expect(new Set(decomposition[1].decomposition.byAge.map((part) => part.contribution))).toEqual(new Set([0]));
});

test("a difference's interval uses the same paths on both sides, and is far narrower than either's", async () => {
  const { lifeExpectancy } = await compare(
    ["baseline", "lower"],
    `lifeExpectancy(${IN_2040}) { values { ${POINT} } differences { ${POINT} } }`,
  );
  const [[baseline], [own], [difference]] = [lifeExpectancy[0].values, ...Object.values(lifeExpectancy[1])];
  const width = ({ interval }) => interval.upper - interval.lower;
  expect(difference.value).toBe(own.value - baseline.value);
  expect(difference.interval.lower).toBeGreaterThan(0);
  expect(width(difference)).toBeLessThan(width(own) / 10);
});

test("a scenario that does not reach a year has null there, whatever its population", async () => {
  await api.import("population,sex,year,age,mx\nFLAT,male,2019,0+,0.02");
  await create({ name: "flat", population: "FLAT" });
  const series = async (years) =>
    (
      await compare(
        ["flat", "baseline"],
        `lifeExpectancy(sex: MALE, years: ${years}) { values { value } differences { value } }`,
      )
    ).lifeExpectancy;
  const [flat, forecast] = await series("{ from: 2019, to: 2020 }");
  expect(valuesOf(flat.values)).toEqual([50, null]);
  expect(valuesOf(forecast.differences)).toEqual([forecast.values[0].value - 50, null]);
  expect((await series("{ from: 2070 }")).map(({ values }) => valuesOf(values))).toEqual([
    [null],
    [expect.any(Number)],
  ]);
  const query = `{ comparison(baseline: { name: "flat" }, others: []) { lifeExpectancy(${IN_2040}) { values { value } } } }`;
  expect((await api.error(query)).code).toBe("NO_DATA");
});

test("rates, cohorts and annuities under constant rates differ as their closed forms do", async () => {
  const rows = sequence(2000, 2046).map((year) => `CONST,male,${year},0+,0.02`);
  await api.import(["population,sex,year,age,mx", ...rows].join("\n"));
  await create({ name: "constant", population: "CONST" });
  await create({ name: "halved", population: "CONST", adjustments: [{ scale: { factor: 0.5 } }] });
  const selection = "sex: MALE, years: { to: 2000 }) { differences { value } }";
  const compared = await compare(
    ["constant", "halved"],
    `deathRate(age: 65, ${selection} cohortLifeExpectancy(age: 65, ${selection}
    annuityValue(terms: { age: 65, interest: 0.03 }, basis: COHORT, ${selection}`,
  );
  const annuity = (rate) => 1 / (1 - Math.exp(-rate) / 1.03);
  const differences = Object.values(compared).map(([, series]) => series.differences[0].value);
  expectWithin(differences[0], 0.01 - 0.02, 1e-15);
  expectRelative(differences.slice(1), [100 - 50, annuity(0.01) - annuity(0.02)], 1e-4);
});

test("a preview is compared as if it were stored", async () => {
  const { comparison } = await api.query(
    `query ($preview: ScenarioDefinition) { comparison(baseline: { name: "lower" }, others: [], preview: $preview) {
      lifeExpectancy(${IN_2040}) { scenario { version } differences { value } } } }`,
    { preview: { ...base, adjustments: [{ scale: { factor: 0.9 } }] } },
  );
  expect(comparison.lifeExpectancy[1]).toEqual({ scenario: { version: 0 }, differences: [{ value: 0 }] });
});

test("a comparison takes at most 20 scenarios", async () => {
  const others = (count) => Array(count).fill(`{ name: "lower" }`).join();
  const query = (count) =>
    `{ comparison(baseline: { name: "baseline" }, others: [${others(count)}]) { scenarios { name } } }`;
  expect((await api.query(query(19))).comparison.scenarios).toHaveLength(20);
  expect((await api.error(query(20))).field).toEqual(["others"]);
});

test("the assumptions that differ are named, and a default spelt out is no difference", async () => {
  await create({ ...base, name: "seeded", forecast: { to: 2070, seed: 7, origin: 2019 } });
  const { assumptions } = await compare(
    ["lower", "seeded"],
    "assumptions(sex: MALE) { changes { path baseline value } }",
  );
  expect(assumptions.map(({ changes }) => changes)).toEqual([
    [],
    [
      { path: "forecast.seed", baseline: "1", value: "7" },
      { path: "adjustments.0", baseline: "Rates multiplied by 0.9 at all ages in 2020 onwards.", value: null },
    ],
  ]);
});

describe("a year later", () => {
  const [first, second, third] = [1, 2, 3].map((version) => ({ name: "yearly", version }));
  beforeAll(async () => {
    await api.import(syntheticCsv("NEXT", 2000, 2015));
    await create({ ...base, name: "yearly", population: "NEXT" });
    await api.import(syntheticCsv("NEXT", 2016, 2019));
    await scenarios.refresh("yearly");
    await scenarios.revise({ name: "yearly", basedOn: 2, changes: { adjustments: [{ scale: { factor: 0.9 } }] } });
  });

  test("the change between versions splits into new data and changed assumptions", async () => {
    const { lifeExpectancy, attribution } = await compare(
      [first, second, third],
      `lifeExpectancy(${IN_2040}) { values { value } } attribution(${IN_2040}) { data { value } assumptions { value } }`,
    );
    const [before, refreshed, revised] = lifeExpectancy.map(({ values }) => values[0].value);
    expect(refreshed).not.toBe(before);
    expect(attribution.map(({ data, assumptions }) => valuesOf([...data, ...assumptions]))).toEqual([
      [0, 0],
      [refreshed - before, 0],
      [refreshed - before, revised - refreshed],
    ]);
  });

  test("an old forecast is set against the years observed since", async () => {
    const { outturn, mortality } = await scenarios.read(
      "yearly",
      `outturn(sex: MALE) { year error covered(level: 0.9999) narrow: covered(level: 0.0001) }
      mortality(sex: MALE) { lifeExpectancy(years: { to: 2019 }) { value } }`,
      1,
    );
    const observed = (await api.mortality("NEXT", "MALE", "lifeExpectancy(years: { from: 2016 }) { value }"))
      .lifeExpectancy;
    expect(outturn).toMatchObject([2016, 2017, 2018, 2019].map((year) => ({ year, covered: true, narrow: false })));
    const errors = observed.map(({ value }, t) => value - mortality.lifeExpectancy[t].value);
    expectWithin(
      outturn.map(({ error }) => error),
      errors,
      1e-12,
    );
    expect(await scenarios.read("yearly", "outturn(sex: MALE) { year }")).toEqual({ outturn: [] });
  });
});
