import { describe, expect, test } from "vitest";
import { Forecast } from "../../../src/demography/forecast/forecast.js";
import { fittedLogRates } from "../../../src/demography/models/diagnostics.js";
import { differences, dot, sequence, sum } from "../../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../../support/numbers.js";
import { fitted, observedOf, projected, simulatedWorld } from "../../support/surfaces.js";
import { syntheticRate } from "../../support/synthetic.js";

const ESTIMATORS = ["POISSON", "SVD", "SUM_AND_REGRESS", "WEIGHTED_LEAST_SQUARES"];
const [ax, bx] = [
  [-5, -4],
  [0.6, 0.4],
];
const exact = (years, kt, scale = () => 1) =>
  observedOf([60, 61], years, {
    DEATHS: (x, t) => 1e3 * Math.exp(ax[x] + bx[x] * kt[t]) * scale(x, t),
    EXPOSURE: () => 1e3,
  });

describe.each(ESTIMATORS)("%s", (estimator) => {
  test.each(["NONE", "TOTAL_DEATHS", "LIFE_EXPECTANCY", "DEATHS_BY_AGE"])(
    "with second stage %s recovers an exact model",
    (secondStage) => {
      const model = fitted(exact([2000, 2001, 2002], [1, 0, -1]), { estimator, secondStage });
      expectWithin([...model.ax, ...model.terms[0].bx, ...model.terms[0].kt], [...ax, ...bx, 1, 0, -1], 1e-8);
      expectWithin([model.varianceExplained, model.deviance, model.parameterCount], [1, 0, 5], 1e-8);
    },
  );

  test("gives constant rates no trend", () => {
    expectWithin(fitted(exact([2000, 2001, 2002], [0, 0, 0]), { estimator }).terms[0].kt, [0, 0, 0], 1e-9);
  });
});

test.each(ESTIMATORS.slice(1))("%s fits rates without counts, which have no deviance", (estimator) => {
  const rates = observedOf([60, 61], [2000, 2001, 2002], { RATE: (x, t) => Math.exp(ax[x] + bx[x] * (1 - t)) });
  const model = fitted(rates, { estimator });
  expectWithin(model.terms[0].bx, bx, 1e-9);
  expect(model.deviance).toBeNull();
  expect(() => fitted(rates, { estimator, secondStage: "TOTAL_DEATHS" })).toThrow(/needs deaths and exposure/);
});

test.each(["POISSON", "WEIGHTED_LEAST_SQUARES"])("%s passes over a missing cell, and says so", (estimator) => {
  const observed = exact(sequence(2000, 2003), [3, 1, -1, -3], (x, t) => (x === 0 && t === 1 ? NaN : 1));
  const model = fitted(observed, { estimator });
  expectWithin(model.terms[0].kt, [3, 1, -1, -3], 1e-7);
  expect([codesOf(model.warnings), model.cellCount]).toEqual([["CELLS_LEFT_OUT"], 7]);
});

test("Lee-Miller puts half a death in place of none, and names the cell", () => {
  const withCell = (deaths) =>
    observedOf([5, 6, 7], sequence(2018, 2021), {
      DEATHS: (x, t) => (x === 1 && t === 1 ? deaths : 9 - t),
      EXPOSURE: () => 5000,
    });
  const [zero, half] = [0, 0.5].map((deaths) => fitted(withCell(deaths), { family: "LEE_MILLER" }));
  expectWithin(zero.terms[0].bx, half.terms[0].bx, 1e-12);
  expect(zero.warnings[0]).toEqual({ code: "ZEROS_REPLACED", message: expect.stringContaining("age 6 in 2019") });
});

describe("on noisy counts", () => {
  const { observed, years, ages, bx: trueBx } = simulatedWorld(1, { exposure: 3000 });
  const deathsIn = (t) => observed.period(years[t]).schedule.counts.deaths;

  test("weighted least squares solves Wilmoth's normal equations", () => {
    const model = fitted(observed, { estimator: "WEIGHTED_LEAST_SQUARES" });
    const [{ bx: slopes, kt }] = model.terms;
    const residuals = years.map((_, t) =>
      deathsIn(t).map((deaths, x) =>
        deaths > 0 ? deaths * (Math.log(deaths / 3000) - fittedLogRates(model, t)[x]) : 0,
      ),
    );
    const byAge = ages.map((_, x) => residuals.map((row) => row[x]));
    const scores = [
      ...residuals.map((row) => dot(row, slopes)),
      ...byAge.map(sum),
      ...byAge.map((row) => dot(row, kt)),
    ];
    expectWithin(
      scores,
      scores.map(() => 0),
      1e-5,
    );
  });

  test("matching total deaths reproduces each year's deaths", () => {
    const model = fitted(observed, { secondStage: "TOTAL_DEATHS" });
    const totals = years.map((_, t) => 3000 * sum(fittedLogRates(model, t).map(Math.exp)));
    expectWithin(
      totals,
      years.map((_, t) => sum(deathsIn(t))),
      1e-6,
    );
  });

  test("a smoothed bx is nearer the truth, and an endless penalty makes it straight", () => {
    const error = (model) => sum(model.terms[0].bx.map((slope, x) => (slope - trueBx[x]) ** 2));
    const smooth = fitted(observed, { bxSmoothing: {} });
    expect(smooth.converged).toBe(true);
    expect(error(smooth)).toBeLessThan(error(fitted(observed)) / 2);

    const straight = fitted(observed, { bxSmoothing: { penalty: 1e12 } });
    expectWithin(
      differences(differences(straight.terms[0].bx)),
      ages.slice(2).map(() => 0),
      1e-6,
    );
    expectWithin(straight.parameterCount, ages.length + 2 + years.length - 2, 0.01);
  });

  test.each([1, 2, 3, 4])("the largest penalty on the sparsest counts (seed %d) still gives a finite fit", (seed) => {
    const model = fitted(simulatedWorld(seed, { exposure: 30 }).observed, { bxSmoothing: { penalty: 1e15 } });
    expect([...model.ax, ...model.terms[0].bx, ...model.terms[0].kt].every(Number.isFinite)).toBe(true);
  });
});

test("a year whose deaths no index can reach keeps its first-stage index, and is named", () => {
  // The ages move in opposite directions, so the fitted total has a floor. 2002 lies below it.
  const deaths = (x, t) => 100 * Math.exp([0.3, -0.2][x] * (t - 2)) * (t === 2 ? 0.5 : 1);
  const observed = observedOf([60, 61], sequence(2000, 2004), { DEATHS: deaths, EXPOSURE: () => 1e4 });
  const { warnings } = fitted(observed, { estimator: "SVD", secondStage: "TOTAL_DEATHS" });
  expect(warnings).toEqual([{ code: "INDEX_NOT_MATCHED", message: expect.stringContaining("2002") }]);
});

test("the drift is for each calendar year, however the years are spaced or left out", () => {
  const years = [1990, 1995, 1997, 2007, 2010];
  const observed = exact(
    years,
    years.map((year) => (2000 - year) / 10),
    (_, t) => (t === 4 ? 2 : 1),
  );
  const forecast = projected(observed, { to: 2012, models: [{ family: "LEE_CARTER", excludeYears: [2010] }] });
  expect(forecast.years).toEqual([2011, 2012]);
  expectWithin(forecast.projections[0].logRates(2012), [-5 - 0.6 * 1.2, -4 - 0.4 * 1.2], 1e-8);
});

test("a forecast starts from the observed or the fitted rate, and an observed zero does not stay zero", () => {
  const years = sequence(2000, 2003);
  const model = { family: "LEE_CARTER", grid: { ages: [60, 61], end: null }, years, warnings: [] };
  const parameters = { ax: [Math.log(0.01), -3], terms: [{ bx: [0.5, 0.5], kt: [0.12, 0.08, 0.04, 0] }] };
  const observed = observedOf([60, 61], years, { RATE: (x) => [0.012, 0][x] });
  const from = (jumpOff) =>
    new Forecast(observed, {
      origin: 2003,
      to: 2004,
      jumpOff,
      paths: 100,
      seed: 1,
      models: [{ ...model, ...parameters }],
    });
  expectWithin(from("FITTED").projections[0].logRates(2004).map(Math.exp), [0.009802, Math.exp(-3.02)], 1e-6);
  expectWithin(from("OBSERVED").projections[0].logRates(2004).map(Math.exp), [0.011762, Math.exp(-3.02)], 1e-6);
  expect(codesOf(from("OBSERVED").warnings)).toEqual(["JUMP_OFF_FITTED", "OPEN_RATE_MODELLED"]);
});

test("a pandemic is named in a warning, unless it is left out or there was none", () => {
  const [ages, years] = [sequence(40, 90, 10), sequence(1990, 2023)];
  const rate = (x, t) => syntheticRate(ages[x], years[t]);
  const shocked = (excess) => observedOf(ages, years, { RATE: (x, t) => rate(x, t) * (years[t] >= 2020 ? excess : 1) });
  expect(fitted(shocked(1.25)).warnings).toEqual([
    { code: "SHOCK_YEARS", message: expect.stringContaining("2020-2023") },
  ]);
  expect(fitted(shocked(1.25), { excludeYears: sequence(2020, 2023) }).warnings).toEqual([]);
  expect(fitted(shocked(1)).warnings).toEqual([]);
});
