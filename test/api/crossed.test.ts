import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";

const api = useServer();
const INTERVAL = "value interval { lower upper }";
/** A selection, and the range in which every `value` that it gives must lie, for women like Denmark's. */
const OF_ANY = [
  [`standardisedRates { ${INTERVAL} }`, 0.001, 0.02],
  [`ageAtLifeExpectancy(remaining: 15) { ${INTERVAL} }`, 55, 85],
  [`jointAnnuityValue(terms: { age: 65, interest: 0.02 }, partner: { age: 65, sex: FEMALE }) { ${INTERVAL} }`, 12, 30],
  ["lifeTable { value: healthyLifeExpectancy(prevalence: { ages: [0, 65], values: [0.1, 0.4] }) }", 58, 80],
  [`projection { pension(terms: { age: 65, benefit: 1 }) { presentValue { ${INTERVAL} } } }`, 100, 2e7],
  [`projection { deaths { ${INTERVAL} } }`, 2, 50_000],
] as const;
const OF_OBSERVED = [
  ["excessDeaths(years: { from: 2011 }) { value: pScore }", -0.7, 0.7],
  ['mortalityRatio(year: 2012, standard: "SINGLE") { value }', 0.5, 1.5],
  ['lifeTable(options: { smoothing: { standard: "SINGLE" } }) { value: lifeExpectancy }', 77, 87],
  ...["DE_JONG_TICKLE", "BAYESIAN_LEE_CARTER", "GIROSI_KING", "COINTEGRATED_LEE_CARTER"].map((family) => [
    `forecast(spec: { to: 2020, paths: 200, models: [{ family: ${family} }] }) { lifeExpectancy { value } }`,
    72,
    92,
  ]),
] as const;
/** What may be refused, and why. Everything else must answer. */
const REFUSALS = {
  RATES: /^COUNTS_NEEDED/,
  VILLAGE: /^NO_LOG_RATE/,
};

beforeAll(async () => {
  const cells = parse(readFileSync("examples/data/denmark/denmark.csv", "utf8"), { columns: true }).filter(
    ({ year }) => year >= 1990,
  );
  const groupOf = (age, open) => (age >= open ? `${open}+` : age < 5 ? Math.min(age, 1) : age - (age % 5));
  const grouped = (open) => {
    const sums = new Map();
    for (const { sex, year, age, deaths, exposure } of cells) {
      const key = [sex, year, groupOf(Number.parseInt(age), open)].join();
      const [d, e] = sums.get(key) ?? [0, 0];
      sums.set(key, [d + Number(deaths), e + Number(exposure)]);
    }
    return [...sums];
  };
  const store = (population, columns, rows) =>
    api.import([`sex,year,age,${columns}`, ...rows].join("\n"), { population });
  await store(
    "SINGLE",
    "deaths,exposure",
    cells.map(({ sex, year, age, deaths, exposure }) => [sex, year, age, deaths, exposure]),
  );
  await store(
    "GROUPED",
    "deaths,exposure",
    grouped(75).map(([key, counts]) => [key, ...counts]),
  );
  await store(
    "RATES",
    "mx",
    grouped(85).map(([key, [d, e]]) => [key, d / e]),
  );
  // A two-thousandth of the country, whose deaths are rounded up or down by turns.
  await store(
    "VILLAGE",
    "deaths,exposure",
    grouped(85).map(([key, [d, e]], i) => [key, Math.floor(d / 2000 + ((i * 0.618) % 1)), e / 2000]),
  );
  for (const population of ["SINGLE", "GROUPED", "RATES", "VILLAGE"]) {
    await scenariosOf(api).create({
      name: population,
      population,
      forecast: { to: 2020, paths: 200 },
      adjustments: [{ scale: { factor: 0.9 } }],
    });
  }
});

describe.each(["SINGLE", "GROUPED", "RATES", "VILLAGE"])("%s", (code) => {
  const observed = (selection) => `{ population(code: "${code}") { mortality(sex: FEMALE) { ${selection} } } }`;
  const ways = {
    observed,
    forecast: (selection) => observed(`forecast(spec: { to: 2020, paths: 200 }) { ${selection} }`),
    scenario: (selection) => `{ scenario(name: "${code}") { mortality(sex: FEMALE) { ${selection} } } }`,
  };
  const cases = [
    ...Object.keys(ways).flatMap((way) => OF_ANY.map((each) => [way, ...each])),
    ...OF_OBSERVED.map((each) => ["observed", ...each]),
  ];

  test.each(cases)("%s: %s is sound or clearly refused", async (way, selection, lowest, highest) => {
    const { data, errors } = await api.request(ways[way](selection));
    if (errors) return expect(`${errors[0].extensions.code}: ${errors[0].message}`).toMatch(REFUSALS[code] ?? /^$/);
    const points = [];
    JSON.stringify(data, (_, part) => {
      if (part?.value != null) points.push(part);
      return part;
    });
    expect(points.length).toBeGreaterThan(0);
    const isSound = ({ value, interval }) =>
      value >= lowest && value <= highest && (!interval || (interval.lower <= value && value <= interval.upper));
    expect(points.filter((point) => !isSound(point))).toEqual([]);
  });
});
