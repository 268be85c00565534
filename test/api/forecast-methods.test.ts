import { beforeAll, expect, test } from "vitest";
import { mean, sequence } from "../../src/numerics/arrays.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { surfaceCsv, syntheticCsv, syntheticRate } from "../support/synthetic.js";

const api = useServer();
const women = (selection, code = "SYN") => api.mortality(code, "FEMALE", selection);
const errorOf = (selection) => api.error(`{ population(code: "SYN") { mortality(sex: FEMALE) { ${selection} } } }`);
const LC = "models: [{ family: LEE_CARTER }]";
const values = (series) => series.map((point) => point.value);
beforeAll(() => api.import(syntheticCsv("SYN")));

test("fitted rates and residuals give back the data, and the deviance", async () => {
  const deaths = [
    [20, 10, 12, 9],
    [10, 0, 11, 8],
    [25, 21, 14, 10],
  ];
  await api.import(surfaceCsv("FEW", ["5", "6", "7+"], sequence(2018, 2021), { deaths, exposure: 5000 }));
  const { model } = await women(
    "model(spec: { family: LEE_CARTER }) { deviance fittedRates residuals byDeviance: residuals(kind: DEVIANCE) pearson: residuals(kind: PEARSON) }",
    "FEW",
  );
  expectWithin(
    model.fittedRates[0].map((rate, t) => 5000 * rate * Math.exp(model.residuals[0][t])),
    deaths[0],
    1e-9,
  );
  expect(model.residuals[1][1]).toBeNull();
  expectWithin(model.pearson[1][1], -Math.sqrt(5000 * model.fittedRates[1][1]), 1e-9);
  expectWithin(12 * mean(model.byDeviance.flat().map((residual) => residual ** 2)), model.deviance, 1e-9);
});

test("Lee-Miller starts from the observed rates, and the forecast says how it was made", async () => {
  const { forecast } =
    await women(`forecast(spec: { to: 2030, models: [{ family: LEE_MILLER }], index: { arima: { p: 1, q: 0 } } }) {
    jumpOff description models { estimator secondStage } indices { method arima { ar } smoothing { alpha } } }`);
  expect(forecast).toMatchObject({
    jumpOff: "OBSERVED",
    description: expect.stringMatching(
      /^Lee-Miller .*life expectancy.* 2000-2019, projected by ARIMA\(1,1,0\) with drift/,
    ),
    models: [{ estimator: "SVD", secondStage: "LIFE_EXPECTANCY" }],
    indices: [{ method: "ARIMA(1,1,0) with drift", arima: { ar: [expect.any(Number)] }, smoothing: null }],
  });
});

test("a forecast rate has the lognormal quantiles that its index implies", async () => {
  const { forecast } = await women(`forecast(spec: { to: 2040, ${LC}, paths: 20000 }) {
    models { ages ax terms { bx } } indices { kt { quantiles(probabilities: [0.1, 0.9]) } }
    deathRate(age: 62, years: { from: 2040 }) { quantiles(probabilities: [0.1, 0.9]) } }`);
  const [{ ages, ax, terms }] = forecast.models;
  const x = ages.indexOf(60);
  const implied = forecast.indices[0].kt.at(-1).quantiles.map((index) => Math.exp(ax[x] + terms[0].bx[x] * index));
  expectRelative(forecast.deathRate[0].quantiles, implied, 0.005);
});

test("an observed rate has Poisson limits, and no quantiles", async () => {
  await api.import(surfaceCsv("TEN", ["60", "61+"], [2000], { deaths: 10, exposure: 1000 }));
  const { deathRate } = await women(
    "deathRate(age: 60) { interval { lower upper } quantiles(probabilities: [0.5]) }",
    "TEN",
  );
  expectWithin(Object.values(deathRate[0].interval), [0.004795, 0.01839], 1e-6);
  expect(deathRate[0].quantiles).toBeNull();
});

test("cohort figures are those of the cohort's table, with risk beyond them, and null once the forecast falls short", async () => {
  const terms = "terms: { age: 65, interest: 0.03 }";
  const { forecast } = await women(`forecast(spec: { to: 2051, ${LC} }) {
    cohortLifeTable(birthYear: 1955, fromAge: 65) { lifeExpectancy(age: 65) annuity(${terms}) }
    cohortLifeExpectancy(age: 65, years: { to: 2022 }) { value interval { lower } }
    period: annuityValue(${terms}, years: { to: 2020 }) { value }
    cohort: annuityValue(${terms}, basis: COHORT, years: { to: 2020 }) {
      value quantiles(probabilities: [0.5, 0.995]) risk { valueAtRisk conditionalTailExpectation } } }`);
  const [{ value, quantiles, risk }] = forecast.cohort;
  expect(values(forecast.cohortLifeExpectancy)).toEqual([
    forecast.cohortLifeTable.lifeExpectancy,
    expect.any(Number),
    null,
  ]);
  expect(value).toBe(forecast.cohortLifeTable.annuity);
  expectWithin(quantiles, [value, risk.valueAtRisk], 0.005);
  const rising = [forecast.period[0].value, value, risk.valueAtRisk, risk.conditionalTailExpectation];
  expect(rising).toEqual([...new Set(rising)].sort((a, b) => a - b));
});

test("a bootstrap widens a young age's interval, and gives the same figures with any number of workers", async () => {
  const rate = "deathRate(age: 10, years: { from: 2060 }) { value interval { lower upper } }";
  const selection = `plain: forecast(spec: { to: 2060, ${LC} }) { ${rate} bootstrap { replicates } }
    refitted: forecast(spec: { to: 2060, ${LC}, bootstrap: { replicates: 250 } }) { ${rate} bootstrap { convergedCount } }`;
  const answer = await women(selection);
  const [plain, refitted] = [answer.plain, answer.refitted].map(({ deathRate }) => deathRate[0]);
  expect([answer.plain.bootstrap, answer.refitted.bootstrap, refitted.value]).toEqual([
    null,
    { convergedCount: 250 },
    plain.value,
  ]);
  expect(refitted.interval.upper / refitted.interval.lower).toBeGreaterThan(
    (2 * plain.interval.upper) / plain.interval.lower,
  );

  await api.restart({ GRAUNT_WORKERS: "3" });
  // Under another code nothing is cached.
  await api.import(syntheticCsv("TWIN"));
  expect(await women(selection, "TWIN")).toEqual(answer);
});

test("a back-test ranks its methods, scores them by horizon, and explains a failure", async () => {
  const { backtest } =
    await women(`backtest(spec: { origins: [2014, 2002], horizon: 2, ages: { from: 60, to: 60 }, methods: [
      { label: "flat", ${LC}, index: { movingAverage: { window: 1 } } }
      { label: "long", ${LC}, index: { movingAverage: { window: 8 } } }
      { ${LC} }
    ] }) { origins results { label rank warnings { code } outcomes { observed forecast }
      overall { lifeExpectancy { mae } } byHorizon { horizon score { rates { count me mape } } } } }`);
  const [best, flat, long] = backtest.results;
  expect(backtest.results.map(({ label, rank }) => [label, rank])).toEqual([
    ["LEE_CARTER", 1],
    ["flat", 2],
    ["long", null],
  ]);
  expect(codesOf(long.warnings)).toContain("ORIGIN_FAILED");
  expectWithin(
    best.overall.lifeExpectancy.mae,
    mean(best.outcomes.map((each) => Math.abs(each.observed - each.forecast))),
    1e-12,
  );
  for (const { horizon, score } of flat.byHorizon) {
    const observed = backtest.origins.map((origin) => syntheticRate(60, origin + horizon));
    const errors = backtest.origins.map((origin, i) => observed[i] - syntheticRate(60, origin));
    const percents = errors.map((error, i) => (100 * Math.abs(error)) / observed[i]);
    expectWithin(Object.values(score.rates), [2, mean(errors), mean(percents)], 1e-6);
  }
});

test("nothing after the origin reaches a back-test's fit, closure or exposure", async () => {
  const forecastsWith = async (code, later) => {
    const years = sequence(2000, 2012);
    const ages = sequence(50, 75, 5);
    const grid = (cell) =>
      ages.map((age) => years.map((year) => cell(age, year) * (year > 2006 ? later ** (year - 2006) : 1)));
    const columns = {
      deaths: grid((age, year) => 1e5 * syntheticRate(age, year) * (age === 75 ? 2 : 1)),
      exposure: grid((_, year) => 1e5 * 1.02 ** (year - 2000)),
    };
    await api.import(surfaceCsv(code, ages.with(-1, "75+"), years, columns));
    const { backtest } = await women(
      `backtest(spec: { origins: [2006], age: 50, methods: [{ ${LC}, window: 5 }] }) { results { description outcomes { forecast interval { lower } } } }`,
      code,
    );
    return backtest.results[0];
  };
  const result = await forecastsWith("STEADY", 1);
  expect(result.description).toContain("2002-2006");
  expect(await forecastsWith("BOOM", 1.2)).toEqual(result);
});

test("ages are carried forward one by one, as log rates or as shares of deaths that were imported alone", async () => {
  const { ageTrends } = await women("ageTrends(spec: { to: 2020, ages: { from: 60, to: 60 } }) { trends { drift } }");
  expectWithin(ageTrends.trends[0].drift, Math.log(syntheticRate(60, 2019) / syntheticRate(60, 2000)) / 19, 1e-12);

  await api.import(
    surfaceCsv("ALONE", ["0", "1+"], sequence(2000, 2003), {
      deaths: [
        [40, 30, 20, 10],
        [60, 70, 80, 90],
      ],
    }),
  );
  const shares = await women(
    `ageTrends(spec: { to: 2005, quantity: DEATH_SHARE, method: { smoothing: { method: HOLT } } }) {
      squaredError warnings { code } trends { forecast { value } history { predicted } } }`,
    "ALONE",
  );
  expectWithin(
    shares.ageTrends.trends.flatMap((trend) => values(trend.forecast)),
    [0, -0.1, 1, 1.1],
    1e-9,
  );
  expect(codesOf(shares.ageTrends.warnings)).toEqual(["NEGATIVE_FORECAST"]);
});

test("one cause's rates are fitted and forecast by themselves", async () => {
  const rows = sequence(2000, 2004).flatMap((year) =>
    ["60", "65+"].flatMap((age) => {
      const heart = 400 * Math.exp(-0.1 * (year - 2000));
      const cell = `HEART,female,${year},${age}`;
      return [`${cell},,${heart + 600},10000`, `${cell},I21,${heart},10000`, `${cell},C34,600,10000`];
    }),
  );
  await api.import(["population,sex,year,age,cause,deaths,exposure", ...rows].join("\n"));
  const { cause } = await women(
    `cause(code: "I00-I99") { model(spec: { family: LEE_CARTER }) { terms { kt } } deathRateForecast(spec: { to: 2005, ${LC} }, age: 60) { value } }`,
    "HEART",
  );
  expectWithin(cause.model.terms[0].kt, [0.4, 0.2, 0, -0.2, -0.4], 1e-8);
  expectRelative(values(cause.deathRateForecast), [0.04 * Math.exp(-0.5)], 1e-8);
});

const forecastWith = (spec) => `forecast(spec: { to: 2030, ${LC}, ${spec} }) { origin }`;
const backtestWith = (spec) => `backtest(spec: { ${spec} }) { origins }`;
test.each([
  [forecastWith("index: { arima: { p: 6 } }"), "spec.index.arima.p"],
  [forecastWith("origin: 2004, index: { arima: { p: 2, q: 2 } }"), "spec.index.arima"],
  [forecastWith("index: { smoothing: { method: SIMPLE, beta: 0.5 } }"), "spec.index.smoothing.beta"],
  [forecastWith("index: { movingAverage: { window: 0 } }"), "spec.index.movingAverage.window"],
  [forecastWith("paths: 100, bootstrap: {}"), "spec.bootstrap.replicates"],
  ["model(spec: { family: LEE_CARTER, openAge: 82 }) { ages }", "spec.openAge"],
  ["model(spec: { family: LEE_CARTER, bxSmoothing: { penalty: -1 } }) { ages }", "spec.bxSmoothing.penalty"],
  [backtestWith("methods: []"), "spec.methods"],
  [backtestWith("methods: [{}], origins: [2019]"), "spec.origins.0"],
  [backtestWith("methods: [{}], horizon: 18"), "spec.horizon"],
  [backtestWith("methods: [{ window: 5 }]"), "spec.methods.0.window"],
  ["ageTrends(spec: { to: 2019 }) { squaredError }", "spec.to"],
  ["deathRate(age: 60) { quantiles(probabilities: [1]) }", "probabilities"],
  ["annuityValue(terms: { age: 65, interest: 3 }) { value }", "terms.interest"],
])("%s is refused at %s", async (selection, field) => {
  expect((await errorOf(selection)).field.join(".")).toBe(field);
});
