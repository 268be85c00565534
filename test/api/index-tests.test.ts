// Expected values are those of R's urca and strucchange: test/fixtures/denmark-r/urca.R.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { stepsOf, withoutOutliers } from "../../src/numerics/time-series/breaks.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { dataFile, describeWithData } from "../support/reference-data.js";
import { useServer } from "../support/server.js";

const api = useServer({ GRAUNT_EXAMPLES: "true" });
const lines = readFileSync("test/fixtures/denmark-r/urca.csv", "utf8").trim().split("\n");
const R = Object.fromEntries(
  lines.map((line) => line.split(",")).map(([name, values]) => [name, values.split(" ").map(Number)]),
);
const CELLS = "estimator: SVD, ages: { from: 50, to: 89 }";
const TEST = "{ statistic critical1 critical5 critical10 }";
const TESTS = `dickeyFuller ${TEST} kpss ${TEST} zivotAndrews { year test ${TEST} } driftBreak { year driftBefore driftAfter test ${TEST} }`;
const SYSTEM = `rank eigenvalues alpha beta constant gamma covariance traceTests ${TEST}`;

test.each(["female", "male"])("Denmark's %s index has urca's statistics, critical values and breaks", async (sex) => {
  const { model } = await api.mortality(
    "DK",
    sex.toUpperCase(),
    `model(spec: { family: LEE_CARTER, ${CELLS} }) { indexTests { ${TESTS} } two: indexTests(lags: 2) { dickeyFuller ${TEST} } }`,
  );
  const { dickeyFuller, kpss, zivotAndrews, driftBreak } = model.indexTests;
  expectWithin(Object.values(dickeyFuller), R[`${sex} dickeyFuller 1`], 1e-6);
  expectWithin(Object.values(model.two.dickeyFuller), R[`${sex} dickeyFuller 2`], 1e-6);
  expectWithin(Object.values(kpss), R[`${sex} kpss`], 1e-6);
  ["intercept", "trend", "both"].forEach((kind, i) => {
    expectWithin([...Object.values(zivotAndrews[i].test), zivotAndrews[i].year], R[`${sex} ${kind}`], 1e-6);
  });
  expectWithin([driftBreak.test.statistic, driftBreak.year], R[`${sex} driftBreak`], 1e-6);
});

test("a forecast from the break goes on at the mean change since 1995", async () => {
  const spec = (
    walk,
  ) => `forecast(spec: { to: 2022, models: [{ family: LEE_CARTER, ${CELLS} }], index: { randomWalk: { ${walk} } } }) {
    models { terms { kt } } indices { method drift kt { value } } }`;
  const { found, named } = await api.mortality(
    "DK",
    "MALE",
    `found: ${spec("sinceBreak: true")} named: ${spec("since: 1995")}`,
  );
  const { kt } = found.models[0].terms[0];
  const drift = (kt.at(-1) - kt[1995 - 1974]) / 17;
  expect(found.indices[0].method).toBe("a random walk with the drift since 1995");
  expectWithin([found.indices[0].drift, found.indices[0].kt.at(-1).value], [drift, kt.at(-1) + 10 * drift], 1e-9);
  expect(named).toEqual(found);
});

test("a passing outlier and a shift are told apart, and leave the drift alone", () => {
  const times = sequence(1, 41);
  const values = times.map((t) => -t + 0.1 * Math.sin(2.4 * t) + (t === 10 ? 8 : 0) + (t >= 25 ? 5 : 0));
  const { steps, outliers } = withoutOutliers(stepsOf({ times, values }));
  expect(outliers.map(({ time, kind, size }) => [time, kind, Math.round(size)])).toEqual([
    [10, "TRANSITORY", 8],
    [25, "SHIFT", 5],
  ]);
  expectWithin(
    steps.map(({ change, span }) => change / span),
    steps.map(() => -1),
    0.2,
  );
});

test("the Danish sexes' error-correction model is urca's, and so is its first forecast", async () => {
  const model = `{ family: COINTEGRATED_LEE_CARTER, rank: 1, ${CELLS} }`;
  const selection = `forecast(spec: { to: 2013, models: [${model}], driftUncertainty: false }) {
    models { terms { kt } cointegration { ${SYSTEM} } } indices { kt { value } } }`;
  const sexes = await Promise.all(
    ["FEMALE", "MALE"].map(async (sex) => (await api.mortality("DK", sex, selection)).forecast),
  );
  const { eigenvalues, traceTests, beta, alpha, constant, gamma } = sexes[1].models[0].cointegration;
  expectWithin(eigenvalues, R.eigenvalues, 1e-8);
  expectWithin(
    traceTests.map(({ statistic }) => statistic),
    R.traces,
    1e-6,
  );
  expect(traceTests.toReversed().flatMap((each) => [each.critical10, each.critical5, each.critical1])).toEqual(
    R.critical.slice(0, 6),
  );
  expectWithin(beta.flat(), R.beta, 1e-6);
  expectWithin(
    [0, 1].flatMap((i) => [...alpha[i], constant[i], ...gamma[i]]),
    R.coefficients,
    1e-6,
  );

  const [women, men] = sexes.map(({ models }) => models[0].terms[0].kt.slice(-2));
  const known = [women[1] + R.beta[1] * men[1], 1, women[1] - women[0], men[1] - men[0]];
  const next = [women, men].map((own, i) =>
    known.reduce((total, value, j) => total + value * R.coefficients[4 * i + j], own[1]),
  );
  expectWithin(
    sexes.map(({ indices }) => indices[0].kt[0].value),
    next,
    1e-6,
  );
});

test("a rank that the test chose is warned of, and too few years are refused", async () => {
  const { model } = await api.mortality(
    "DK",
    "MALE",
    `model(spec: { family: COINTEGRATED_LEE_CARTER, ${CELLS} }) { cointegration { rank } warnings { code } }`,
  );
  expect([model.cointegration.rank, codesOf(model.warnings)]).toEqual([0, ["RANK_CHOSEN"]]);
  const short = "model(spec: { family: LEE_CARTER, years: { from: 2000 } }) { indexTests { kpss { rejects } } }";
  expect((await api.error(`{ population(code: "DK") { mortality(sex: MALE) { ${short} } } }`)).code).toBe(
    "TOO_FEW_YEARS",
  );
});

test("a system that speeds the index up without end is warned of", async () => {
  const { model } = await api.mortality(
    "DK",
    "MALE",
    "model(spec: { family: COINTEGRATED_LEE_CARTER, rank: 1 }) { warnings { code } }",
  );
  expect(codesOf(model.warnings)).toContain("INDEX_RUNS_AWAY");
});

test("a cohort term follows the model that is named for it", async () => {
  const rates = async (model) =>
    (
      await api.mortality(
        "DK",
        "MALE",
        `forecast(spec: { to: 2030, models: [{ family: APC, ages: { from: 55, to: 89 }, ${model} }] }) {
      description deathRate(age: 55, years: { from: 2030 }) { value } }`,
      )
    ).forecast;
  const [usual, same, level] = await Promise.all(
    ["", "cohortModel: { arima: { p: 1, q: 0 } }", "cohortModel: { movingAverage: { window: 30 } }"].map(rates),
  );
  expect(same.deathRate).toEqual(usual.deathRate);
  expect(level.description).toContain("cohorts by the mean of the last 30 values");
  expect(level.deathRate).not.toEqual(usual.deathRate);
});

test("life expectancy carried forward by itself goes on at its mean change", async () => {
  const { lifeExpectancy, ageTrends } = await api.mortality(
    "DK",
    "MALE",
    `lifeExpectancy { value }
    ageTrends(spec: { to: 2031, quantity: LIFE_EXPECTANCY, ages: { to: 0 } }) { trends { forecast { value } } }`,
  );
  const [first, latest] = [lifeExpectancy[0].value, lifeExpectancy.at(-1).value];
  expectWithin(ageTrends.trends[0].forecast.at(-1).value, latest + (latest - first) / 2, 1e-9);
});

describeWithData("France", () => {
  const FRENCH = "estimator: SVD, ages: { to: 89 }, years: { from: 1950, to: 2006 }";

  test("its women's index has urca's statistics, and the sexes its cointegration", async () => {
    await api.import([dataFile("series/france.csv")], { population: "FR" });
    const { model } = await api.mortality(
      "FR",
      "FEMALE",
      `model(spec: { family: COINTEGRATED_LEE_CARTER, ${FRENCH} }) { indexTests { ${TESTS} } cointegration { ${SYSTEM} } }`,
    );
    const { dickeyFuller, kpss, zivotAndrews, driftBreak } = model.indexTests;
    const tests = [dickeyFuller, kpss, ...zivotAndrews.map((each) => each.test), driftBreak.test];
    expectWithin(
      tests.map(({ statistic }) => statistic),
      [-3.13492, 0.140087, -6.00066, -4.83424, -4.73459, 5.0745],
      1e-4,
    );
    expect([...zivotAndrews, driftBreak].map(({ year }) => year)).toEqual([1966, 1980, 1984, 1958]);
    const { rank, eigenvalues, beta, alpha } = model.cointegration;
    expectWithin(
      [rank, ...eigenvalues, ...beta.flat(), ...alpha.flat()],
      [1, 0.392422, 0.108557, 1, -0.905003, -0.061803, 0.016975],
      1e-5,
    );
  });
});
