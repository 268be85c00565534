import { beforeAll, describe, expect, test } from "vitest";
import { sequence, sum } from "../../src/numerics/arrays.js";
import { total } from "../support/causes.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const scenarios = scenariosOf(api);
const BIRTHS = 1e5;
/** Gompertz's law, and the years lived between two ages by Simpson's rule. */
const alive = (age, factor = 1) => Math.exp(((-factor * 3e-5) / 0.095) * Math.expm1(0.095 * age));
const integral = (f, from, to) => {
  const [n, h] = [400, (to - from) / 400];
  return (h / 3) * sum(sequence(0, n).map((i) => f(from + i * h) * (i % n === 0 ? 1 : 2 + 2 * (i % 2))));
};
const valuesOf = (series) => series.map(({ value }) => value);
const women = (code, selection) => api.mortality(code, "FEMALE", selection);

/** A stationary population, with `shock` times the deaths in its last year. */
function stationaryCsv(code, ages, shock = 1) {
  const rows = ["female", "male"].flatMap((sex) =>
    sequence(2000, 2020).flatMap((year) =>
      ages.map((age, i) => {
        const until = ages[i + 1] ?? 130;
        const deaths = BIRTHS * (alive(age) - alive(until)) * (year === 2020 ? shock : 1);
        return [code, sex, year, until === 130 ? `${age}+` : age, deaths, BIRTHS * integral(alive, age, until)];
      }),
    ),
  );
  return ["population,sex,year,age,deaths,exposure", ...rows].join("\n");
}

const GRIDS = { SINGLE: sequence(0, 110), GROUPED: [0, 1, ...sequence(5, 75, 5)] };

beforeAll(async () => {
  for (const [code, ages] of Object.entries(GRIDS)) {
    await api.import(stationaryCsv(code, ages));
    await api.import(stationaryCsv(`${code}-SHOCK`, ages, 1.2));
  }
  await api.import(syntheticCsv("SYN"));
});

describe.each([
  ["SINGLE", 0.001],
  ["GROUPED", 0.02],
])("a stationary population, %s", (code, tolerance) => {
  test("keeps its numbers, and its deaths", async () => {
    const { projection } = await women(
      code,
      `projection(spec: { from: 2001, births: ${BIRTHS} }) { people { value } old: people(ages: { from: 80, to: 94 }) { value } deaths(ages: { to: 93 }) { value } }`,
    );
    // From 95 a table has a Kannisto curve in place of these rates.
    const constant = (value) => sequence(1, 20).map(() => value);
    expectRelative(valuesOf(projection.people), constant(BIRTHS * integral(alive, 0, 130)), tolerance);
    expectRelative(valuesOf(projection.old), constant(BIRTHS * integral(alive, 80, 95)), tolerance);
    expectRelative(valuesOf(projection.deaths), constant(BIRTHS * (1 - alive(94))), tolerance);
  });

  test("pays a pension to those above its age, worth an annuity certain", async () => {
    const { projection } = await women(
      code,
      "projection(spec: { from: 2001 }) { completeFromAge warnings { code } pension(terms: { age: 65, benefit: 10, interest: 0.03 }) { outlay { value } presentValue { value } } }",
    );
    const outlay = 10 * BIRTHS * integral(alive, 65, 130);
    expectRelative(projection.pension.outlay[19].value, outlay, tolerance);
    expectRelative(projection.pension.presentValue.value, (outlay * (1 - 1.03 ** -20)) / Math.log(1.03), tolerance);
    expect(projection.completeFromAge).toEqual(sequence(1, 20));
    expect(codesOf(projection.warnings)).toContain("NO_BIRTHS");
  });

  test("avoids a fifth of its deaths, less those of the spared, when its rates fall by a fifth", async () => {
    await scenarios.create({ name: code, population: code });
    await scenarios.create({ name: `${code} lower`, population: code, adjustments: [{ scale: { factor: 0.8 } }] });
    const { projections } = await scenarios.compare(
      [code, `${code} lower`],
      "projections(sex: FEMALE) { deathsAvoided { value } yearsGained { value } }",
    );
    const survivors = (factor) => integral((age) => (alive(age) * alive(age + 1, factor)) / alive(age, factor), 0, 120);
    const avoided = BIRTHS * (survivors(0.8) - survivors(1));
    expect(valuesOf(projections[0].deathsAvoided)).toEqual([0]);
    expectRelative(valuesOf(projections[1].deathsAvoided), [avoided], 0.03);
    expectRelative(valuesOf(projections[1].yearsGained), [avoided / 2], 0.03);
  });

  test("has a fifth more deaths than expected in a year that has so many", async () => {
    const { excessDeaths } = await women(
      `${code}-SHOCK`,
      `excessDeaths(years: { from: 2019 }, baseline: { forecast: { to: 2020, models: [{ family: LEE_CARTER }] } }) {
        observed expected excess pScore lifeExpectancyLost byAge { excess } byCause { code } }`,
    );
    const [usual, shock] = excessDeaths;
    expectWithin([usual.pScore, shock.pScore], [0, 0.2], 0.002);
    expectWithin(total(shock.byAge, "excess"), shock.excess, 1e-6);
    expectRelative(
      shock.lifeExpectancyLost,
      integral((age) => alive(age) - alive(age, 1.2), 0, 130),
      0.25,
    );
    expect(shock.byCause).toBeNull();
  });

  test("values annuities on two lives as the integrals do", async () => {
    const annuity = (until) =>
      `${until}: jointAnnuityValue(terms: { age: 65, interest: 0.02 }, partner: { age: 60 }, until: ${until}, years: { from: 2020 }) { value }`;
    const found = await women(code, `${annuity("FIRST_DEATH")} ${annuity("LAST_DEATH")}`);
    const due = (paid) =>
      sum(sequence(0, 70).map((t) => 1.02 ** -t * paid(alive(65 + t) / alive(65), alive(60 + t) / alive(60))));
    expectRelative(
      found.FIRST_DEATH[0].value,
      due((p, q) => p * q),
      tolerance,
    );
    expectRelative(
      found.LAST_DEATH[0].value,
      due((p, q) => p + q - p * q),
      tolerance,
    );
  });

  test("finds the age at which a life expectancy remains", async () => {
    const remaining = integral(alive, 67.5, 130) / alive(67.5);
    const found = await women(code, `ageAtLifeExpectancy(remaining: ${remaining}, years: { from: 2020 }) { value }`);
    expectWithin(found.ageAtLifeExpectancy[0].value, 67.5, 0.05);
  });

  test("weighs its years lived by Sullivan's method, with a binomial error from the survey", async () => {
    const prevalence = "prevalence: { ages: [0, 62, 80], values: [0, 0.2, 0.5], sampleSizes: [100, 100, 100] }";
    const { lifeTable } = await women(
      code,
      `lifeTable { value: healthyLifeExpectancy(${prevalence}) interval: healthyLifeExpectancyInterval(${prevalence}) { upper } }`,
    );
    const [young, old, oldest] = [integral(alive, 0, 62), integral(alive, 62, 80), integral(alive, 80, 130)];
    expectWithin(lifeTable.value, young + 0.8 * old + 0.5 * oldest, 0.05);
    expectRelative(lifeTable.interval.upper - lifeTable.value, 1.96 * Math.hypot(0.04 * old, 0.05 * oldest), 0.02);
  });
});

test("one cohort's pension is worth its size times the cohort annuity", async () => {
  const { forecast } = await women(
    "SYN",
    `forecast(spec: { to: 2100, models: [{ family: LEE_CARTER }] }) {
      projection(spec: { from: 2020 }) { pension(terms: { age: 0, benefit: 1, interest: 0.02 }) { presentValue { value } } }
      joined: projection(spec: { from: 2020, to: 2100, netMigration: { ages: [65, 66], values: [1000, 0] } }) { peopleByAge }
      alone: projection(spec: { from: 2020, to: 2100 }) { peopleByAge }
      annuityValue(terms: { age: 65, interest: 0.02 }, basis: COHORT, years: { from: 2021, to: 2021 }) { value } }`,
  );
  // Those who arrive at the end of 2020 are 65 and a half on average, which costs them about a third of a payment.
  const cohort = sequence(0, 44).map(
    (t) => forecast.joined.peopleByAge[t][65 + t] - forecast.alone.peopleByAge[t][65 + t],
  );
  expectRelative(
    sum(cohort.map((people, t) => people * 1.02 ** -t)),
    1000 * (forecast.annuityValue[0].value - 1 / 3),
    0.01,
  );
});

test("a difference between scenarios is taken path by path, so it is far surer than either", async () => {
  const base = { population: "SYN", forecast: { to: 2050 } };
  await scenarios.create({ name: "base", ...base });
  await scenarios.create({ name: "better", ...base, adjustments: [{ scale: { factor: 0.95 } }] });
  const value = "presentValue { value interval { lower upper } }";
  const terms = "terms: { age: 65, benefit: 1 }";
  const { projections } = await scenarios.compare(
    ["base", "better"],
    `projections(sex: MALE) { extraCost(${terms}) { ${value} } projection { pension(${terms}) { ${value} } } }`,
  );
  const [before, after] = projections.map(({ projection }) => projection.pension.presentValue);
  const extra = projections[1].extraCost.presentValue;
  const width = ({ interval }) => interval.upper - interval.lower;
  expectRelative(extra.value, after.value - before.value, 1e-9);
  expect(extra.interval.lower).toBeGreaterThan(0);
  expect(width(extra)).toBeLessThan(width(after) / 5);
});

test("a stored scenario keeps the population that it started from", async () => {
  await api.import(syntheticCsv("PINNED"));
  await scenarios.create({ name: "pinned", population: "PINNED", forecast: { to: 2030 } });
  const read = () => scenarios.read("pinned", "mortality(sex: MALE) { projection { people { value } } }");
  const before = await read();
  await api.import(syntheticCsv("PINNED", 2019, 2020).replaceAll(",100000", ",120000"));
  expect(await read()).toEqual(before);
});

test.each([
  ["projection", "scenario=better&sex=MALE", "deaths"],
  ["excess-deaths", "population=SINGLE-SHOCK&sex=MALE&from=2020", "expected"],
])("%s is exported", async (name, parameters, column) => {
  const response = await fetch(`${api.server.url}/export/${name}.csv?${parameters}`);
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining(column)]);
});

test.each([
  ["excessDeaths(years: { from: 2000 }) { excess }", "two years of rates before 2000"],
  ["projection(spec: { from: 1990 }) { years }", "from"],
  ["projection(spec: { births: -1 }) { years }", "births"],
  ["lifeTable { healthyLifeExpectancy(prevalence: { ages: [0], values: [20] }) }", "0 to 1"],
  ["lifeTable { healthyLifeExpectancy(prevalence: { ages: [50], values: [0.2] }) }", "50"],
])("%s is refused with its cause", async (selection, words) => {
  const error = await api.error(`{ population(code: "SYN") { mortality(sex: MALE) { ${selection} } } }`);
  expect(error.message).toContain(words);
});
