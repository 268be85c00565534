import { expect, test } from "vitest";
import { scheduleFromRates } from "../../../src/demography/core/schedule.js";
import { runTrial } from "../../../src/demography/forecast/backtest.js";
import { scoreOf } from "../../../src/demography/forecast/backtest-scores.js";
import { refit, summariseBootstrap } from "../../../src/demography/forecast/bootstrap.js";
import { Forecast } from "../../../src/demography/forecast/forecast.js";
import { fitIndexModels } from "../../../src/demography/forecast/index-models.js";
import { cohortLifeTable } from "../../../src/demography/life-table/cohort.js";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { tableFromSchedule } from "../../../src/demography/life-table/from-schedule.js";
import { cohortPaths } from "../../../src/demography/mortality/cohort-paths.js";
import { AdjustedMortality } from "../../../src/demography/scenario/adjusted.js";
import { mean, sequence } from "../../../src/numerics/arrays.js";
import { sampleQuantiles } from "../../../src/numerics/intervals.js";
import { expectRelative, expectWithin } from "../../support/numbers.js";
import { simulated } from "../../support/simulated.js";
import { fitted, fittedForecast, projected, simulatedWorld } from "../../support/surfaces.js";

const expectancy = (table) => table.ex[0];
const limitsOf = (sample) => sampleQuantiles(Float64Array.from(sample), [0.025, 0.5, 0.975]);
const deviation = (values) => Math.sqrt(mean([...values].map((value) => value ** 2)) - mean([...values]) ** 2);
const world = simulatedWorld(1);

/** The table of each path in a year, built in full. */
function tablesOnPaths(forecast, year) {
  const paths = forecast.projections[0].paths(year);
  return (path) => {
    const mx = paths.logRates(paths.factors.map((factor) => factor[path])).map(Math.exp);
    return tableFromSchedule(scheduleFromRates({ ages: world.ages, end: null }, mx), DEFAULT_CONVENTIONS, {
      sex: "FEMALE",
    });
  };
}

function bootstrapped(observed, request) {
  const forecast = fittedForecast(observed, request);
  const range = { model: 0, from: 0, to: forecast.bootstrap.replicates - 1 };
  return { ...forecast, replicates: [refit(observed, forecast, range)] };
}

test("on data from a known model, 95% intervals cover about 95%, and fewer without the drift's uncertainty", () => {
  const design = { horizon: 20, age: 40, level: 0.95, paths: 1000 };
  const worlds = sequence(1, 200).map((seed) => simulatedWorld(seed).observed);
  const coverage = (driftUncertainty) => {
    const method = { models: [{ family: "LEE_CARTER" }], driftUncertainty };
    const trials = worlds.map((observed, seed) =>
      runTrial(observed, method, 1999, { ...design, seed }, DEFAULT_CONVENTIONS),
    );
    return scoreOf(trials.flatMap((trial) => trial.outcomes)).coverage;
  };
  expectWithin(coverage(true), 0.95, 0.025);
  expect(coverage(false)).toBeLessThan(0.925);
});

test("with one index, every path's life expectancy is that of its own table", () => {
  const forecast = projected(world.observed, { to: 2060, paths: 200 });
  const tableOn = tablesOnPaths(forecast, 2060);
  const exact = sequence(0, 199).map((path) => expectancy(tableOn(path)));
  expectWithin([...forecast.simulate(2060, DEFAULT_CONVENTIONS, expectancy).values], exact, 1e-4);
});

test("with many factors, the limits are those of the paths' own tables, within 1% of the interval", () => {
  const { observed } = simulatedWorld(1, { exposure: 2000 });
  const forecast = new Forecast(
    observed,
    bootstrapped(observed, { to: 2060, paths: 2000, bootstrap: { replicates: 100 } }),
  );
  const tableOn = tablesOnPaths(forecast, 2060);
  const exact = limitsOf(sequence(0, 1999).map((path) => expectancy(tableOn(path))));
  expectWithin(
    limitsOf(forecast.simulate(2060, DEFAULT_CONVENTIONS, expectancy).values),
    exact,
    (exact[2] - exact[0]) / 100,
  );
});

test("a cohort's limits are those of following each adjusted path through its own tables", () => {
  const forecast = projected(world.observed, { to: 2060, paths: 2000 });
  const adjustments = [{ scale: { factor: 0.7, years: { from: 2030 } } }];
  const byYear = new Map(forecast.years.map((year) => [year, tablesOnPaths(forecast, year)]));
  const exact = limitsOf(
    sequence(0, 1999).map((path) => {
      const lifeTable = (year) => byYear.get(year)?.(path) ?? forecast.lifeTable(year, DEFAULT_CONVENTIONS);
      const onPath = new AdjustedMortality(
        { years: forecast.years, allYears: forecast.allYears, lifeTable },
        adjustments,
      );
      return expectancy(cohortLifeTable(onPath, { birthYear: 1950, fromAge: 65 }, DEFAULT_CONVENTIONS));
    }),
  );
  const query = { quantity: { kind: "LIFE_EXPECTANCY", age: 65 }, years: [2015], conventions: DEFAULT_CONVENTIONS };
  const [sample] = cohortPaths(new AdjustedMortality(forecast, adjustments), query);
  expectWithin(limitsOf(sample.values), exact, (exact[2] - exact[0]) / 100);
});

test.each([{ arima: { p: 1, q: 1 } }, { smoothing: { method: "HOLT" } }, { movingAverage: { window: 3 } }])(
  "the paths of %j spread as its standard error says",
  (index) => {
    const forecast = fittedForecast(world.observed, { to: 2040, index, paths: 20_000 });
    const models = forecast.models.map((model) => ({ ...model, indexModels: fitIndexModels(index, model) }));
    const [projection] = new Forecast(world.observed, { ...forecast, models }).projections[0].indices;
    expectRelative(deviation(projection.draws(2040)), projection.standardError(2040), 0.025);
  },
);

test("a path is the same whatever the length of the forecast and the number of paths", () => {
  const draws = (request) => projected(world.observed, request).projections[0].indices[0].draws(2030).slice(0, 100);
  expect(draws({ to: 2030, paths: 100 })).toEqual(draws({ to: 2090, paths: 700 }));
});

test("an index split into two terms that move together has the one term's spread", () => {
  const forecast = fittedForecast(world.observed, { to: 2040 });
  const [model] = forecast.models;
  const [{ bx, kt }] = model.terms;
  const terms = [3, -2].map((share) => ({ bx, kt: kt.map((index) => share * index) }));
  const [whole, split] = [model, { ...model, terms }].map((each) =>
    limitsOf(
      new Forecast(world.observed, { ...forecast, models: [each] }).simulate(2040, DEFAULT_CONVENTIONS, expectancy)
        .values,
    ),
  );
  expectWithin(split, whole, (whole[2] - whole[0]) / 100);
});

test.each(["SEMIPARAMETRIC", "RESIDUAL"])(
  "a %s bootstrap finds the spread of bx over true redraws of the deaths",
  (method) => {
    const redraw = (noise) => simulatedWorld(1, { exposure: 2e4, noise }).observed;
    const fits = sequence(1, 200).map((noise) => fitted(redraw(noise)).terms[0].bx);
    const summary = summariseBootstrap(bootstrapped(redraw(1), { to: 2020, bootstrap: { method, replicates: 200 } }));
    expect(summary.convergedCount).toBe(200);
    expectRelative(
      summary.standardErrors[0].terms[0].bx,
      world.ages.map((_, x) => deviation(fits.map((bx) => bx[x]))),
      0.25,
    );
  },
);

test("refits are the same however they are divided among tasks", () => {
  const forecast = fittedForecast(world.observed, { to: 2020, bootstrap: { replicates: 10 } });
  const refits = (from, to) => refit(world.observed, forecast, { model: 0, from, to });
  expect([...refits(0, 2), ...refits(3, 9)]).toEqual(refits(0, 9));
});

test("a back-test scores ages up to 89 by default, and all of a range that starts above that", () => {
  const observed = simulated((age, year) => Math.exp(-10 + 0.095 * age - 0.01 * (year - 2000)), {
    ages: sequence(60, 99),
    years: sequence(2000, 2019),
  });
  const scored = (ages) => {
    const design = { horizon: 1, age: 60, level: 0.95, paths: 100, ages };
    return runTrial(observed, { models: [{ family: "LEE_CARTER" }] }, 2018, design, DEFAULT_CONVENTIONS).outcomes[0]
      .rates.count;
  };
  expect([undefined, { from: 80 }, { from: 90 }, { from: 90, to: 94 }].map(scored)).toEqual([30, 10, 10, 5]);
});

test("a bootstrapped year's paths are the same after another year's have been followed", () => {
  const forecast = new Forecast(
    world.observed,
    bootstrapped(world.observed, { to: 2060, bootstrap: { replicates: 10 } }),
  );
  const inFirstYear = () => forecast.simulate(2020, DEFAULT_CONVENTIONS, expectancy).values;
  const before = inFirstYear();
  forecast.mapPaths(2060, DEFAULT_CONVENTIONS, expectancy);
  expect(inFirstYear()).toEqual(before);
});
