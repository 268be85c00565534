import { describe, expect, test } from "vitest";
import { groupBy, sequence, sum } from "../../src/numerics/arrays.js";
import { normalInterval } from "../../src/numerics/intervals.js";
import { fitSeries, forecastSeries, standardErrors } from "../../src/numerics/time-series/series-model.js";
import { fitSmoothing, smooth } from "../../src/numerics/time-series/smoothing.js";
import { expectWithin } from "../support/numbers.js";
import { describeWithData, expected } from "../support/reference-data.js";
import { studyRows } from "../support/surfaces.js";
import { expectForecast, seriesForecast } from "../support/time-series.js";

const column = (rows, name) => rows.map((row) => row[name]);
const seriesOf = (rows, name) => ({ times: column(rows, "year"), values: column(rows, name) });

describeWithData.each([0, 1])("England and Wales index %i, against R's forecast", (position) => {
  const load = () => {
    const peer = expected("forecast-arima-ew-kt").series[position];
    return { peer, series: { times: peer.years, values: peer.kt } };
  };

  test("the random walk gives rwf's limits, with the drift's uncertainty", () => {
    const { peer, series } = load();
    expectForecast(seriesForecast({}, series, 50, true), peer.rwfDrift.forecast, 1e-9);
  });

  test.each(["010", "110", "011", "111"])("ARIMA %s gives Arima's likelihood and forecast", (name) => {
    const { peer, series } = load();
    const fit = peer.arimaWithDrift[name];
    const [p, d, q] = fit.order;
    const own = seriesForecast({ arima: { p, d, q } }, series, 50);
    const { model } = own;
    expect(model.converged).toBe(true);
    expectWithin([model.logLikelihood, model.aicc, model.variance], [fit.loglik, fit.AICc, fit.sigma2], 1e-4);
    expectWithin([...model.ar, ...model.ma, model.drift], Object.values(fit.coef), 1e-3);
    expectForecast(own, fit.forecast, 0.01);
  });

  test("two differences give the likelihood and forecast of auto.arima's choice", () => {
    const { peer, series } = load();
    const own = seriesForecast({ arima: { p: 0, d: 2, q: 2 } }, series, 50);
    expectWithin(own.model.logLikelihood, peer.autoArima.loglik, 1e-3);
    expectForecast(own, peer.autoArima.forecast, 0.01);
  });

  test("AICc chooses the order that an exhaustive auto.arima does", () => {
    const { peer, series } = load();
    const { ar, d, ma, aicc } = fitSeries({ arima: {} }, series);
    expect([ar.length, d, ma.length]).toEqual(peer.autoArimaD1Exhaustive.order);
    expectWithin(aicc, peer.autoArimaD1Exhaustive.AICc, 1e-3);
  });

  test.each([
    ["SIMPLE", "ses"],
    ["HOLT", "holt"],
    ["DAMPED_HOLT", "holtDamped"],
  ])("%s smoothing errs no more than %s, and gives its forecast from its constants", (method, name) => {
    const { peer, series } = load();
    const { par, sse, sigma2 } = peer[name];
    const model = fitSeries({ smoothing: { method } }, series);
    expect(model.variance).toBeLessThan(sigma2 * (1 + 1e-6));

    const start = { level: par.l, slope: par.b ?? 0 };
    const theirs = {
      method,
      alpha: par.alpha,
      beta: (par.beta ?? 0) / par.alpha,
      damping: par.phi,
      start,
      variance: sigma2,
    };
    expectWithin(sum(smooth(theirs, start, series).errors.map((error) => error ** 2)), sse, 1e-8);
    const forecast = forecastSeries(theirs, series, 50);
    expectWithin(forecast.means, peer[name].forecast.mean, 1e-8);
    const upper = standardErrors(theirs, forecast, false).map(
      (error, h) => normalInterval(forecast.means[h], error, 0.95).upper,
    );
    expectWithin(upper, peer[name].forecast.upper95, 1e-6);
  });
});

test.each([
  ["poisson", "male"],
  ["poisson", "female"],
  ["svd", "female"],
])("unconditional least squares gives Demircioğlu and Büyükyazıcı's %s %s forecast", (method, sex) => {
  const rowsOf = (name) =>
    studyRows(`demircioglu-2013/${name}`).filter((row) => row.method === method && row.sex === sex);
  const printed = rowsOf("turkey_kt_forecast");
  const arima = { p: 1, q: 0, estimator: "UNCONDITIONAL_LEAST_SQUARES" };
  const own = seriesForecast({ arima }, seriesOf(rowsOf("turkey_lc_kt"), "kt"), 20);
  expectWithin(own.mean, column(printed, "forecast"), 0.05);
  expectWithin(own.lower95, column(printed, "lower95"), 0.07);
  expectWithin(own.upper95, column(printed, "upper95"), 0.07);
});

describe("Brown's smoothing of Taylan's death shares, which are printed to three decimals", () => {
  const rowsOf = (name) => studyRows(`taylan-2012-smoothing/${name}`);
  const urban = rowsOf("death_shares").filter((row) => row.coverage === "urban");
  const group = [...groupBy(urban, (row) => row.age).values()].map((rows) => seriesOf(rows, "share"));
  const models = fitSmoothing({ method: "BROWN", alpha: 0.3 }, group);

  test("it starts from her Table 5.3", () => {
    const printed = rowsOf("smoothing_initial");
    expectWithin(
      models.map((model) => model.start.level),
      column(printed, "b0"),
      5.1e-4,
    );
    expectWithin(
      models.map((model) => model.start.slope),
      column(printed, "b1"),
      2.5e-4,
    );
  });

  test("from her starting values it gives both smoothed series and the forecasts of Tables 5.4 to 5.6", () => {
    const lag = 0.7 / 0.3;
    rowsOf("smoothing_initial").forEach(({ age, b0, b1 }, x) => {
      const printed = rowsOf("smoothing_states").filter((row) => row.age === age);
      const { states, errors } = smooth(models[x], { level: b0, slope: b1 }, group[x]);
      expectWithin(
        states.map(({ level, slope }) => level - lag * slope),
        column(printed, "s1"),
        1e-3,
      );
      expectWithin(
        states.map(({ level, slope }) => level - 2 * lag * slope),
        column(printed, "s2"),
        1e-3,
      );
      expectWithin(
        group[x].values.map((value, t) => value - errors[t]),
        column(printed, "forecast"),
        1e-3,
      );
    });
  });

  test("it gives the squared errors of Table 5.7, and finds their minimum beyond her grid", () => {
    for (const { alpha, sse } of rowsOf("smoothing_alpha_grid")) {
      const errors = models.flatMap((model, x) => smooth({ ...model, alpha }, model.start, group[x]).errors);
      expectWithin(sum(errors.map((error) => error ** 2)), sse, 1.5e-5);
    }
    expectWithin(fitSmoothing({ method: "BROWN" }, group)[0].alpha, 0.51, 0.005);
  });
});

test("through gaps, ARIMA(0,1,0) has the random walk's drift for each calendar year", () => {
  const series = { times: [1990, 1991, 1995, 2000, 2001, 2010], values: [10, 9.5, 7, 5.5, 4, 0] };
  expectWithin([fitSeries({}, series).drift, fitSeries({ arima: { p: 0, q: 0 } }, series).drift], [-0.5, -0.5], 1e-12);
});

test.each([
  { arima: {} },
  { arima: { d: 0, p: 1, q: 0 } },
  { smoothing: { method: "HOLT" } },
  { smoothing: { method: "BROWN", alpha: 1 } },
])("%j continues a straight line with a gap in it", (spec) => {
  const times = sequence(1, 12).filter((time) => time !== 7);
  const series = { times, values: times.map((time) => 5 - 2 * time) };
  expectWithin(seriesForecast(spec, series, 2).mean, [-21, -23], 1e-6);
});

test("a moving average is the mean of the last values, with their mean squared one-step error", () => {
  const { model, mean } = seriesForecast(
    { movingAverage: { window: 2 } },
    { times: [1, 2, 3, 4], values: [1, 3, 5, 9] },
    2,
  );
  expect([mean, model.variance]).toEqual([[7, 7], (3 ** 2 + 5 ** 2) / 2]);
});
