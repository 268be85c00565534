import { expect, test } from "vitest";
import { runTrial } from "../../../src/demography/forecast/backtest.js";
import { scoreOf } from "../../../src/demography/forecast/backtest-scores.js";
import { Forecast } from "../../../src/demography/forecast/forecast.js";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { informationCriteria } from "../../../src/demography/models/diagnostics.js";
import { devianceRatio } from "../../../src/demography/models/families/lee-carter/linear-period.js";
import { surfaceOf } from "../../../src/demography/models/surface.js";
import { last, mean } from "../../../src/numerics/arrays.js";
import { normalInterval } from "../../../src/numerics/intervals.js";
import { expectRelative, expectWithin } from "../../support/numbers.js";
import { describeWithData, expected } from "../../support/reference-data.js";
import { fitted, observedOf, projected, referenceSeries, studyRows } from "../../support/surfaces.js";

test("Korakaki's parameters give her 9 drifts and 1,152 forecast log rates", () => {
  const [parameters, indices, printed] = ["lc_age_parameters", "lc_kt", "log_mx_forecast"].map((name) =>
    studyRows(`korakaki-2012/${name}`),
  );
  const drifts = studyRows("korakaki-2012/lc_drift");
  expect([drifts.length, printed.length]).toEqual([9, 1152]);
  for (const { country, sex, drift } of drifts) {
    const own = (rows, name) =>
      rows.filter((row) => row.country === country && row.sex === sex).map((row) => row[name]);
    const [ages, years] = [own(parameters, "age"), own(indices, "year")];
    const terms = [{ bx: own(parameters, "bx"), kt: own(indices, "kt_second") }];
    const model = {
      family: "LEE_CARTER",
      grid: { ages, end: null },
      years,
      ax: own(parameters, "ax"),
      terms,
      warnings: [],
    };
    const forecast = { origin: 2004, to: 2010, jumpOff: "FITTED", paths: 100, seed: 1, models: [model] };
    const [projection] = new Forecast(observedOf(ages, years, { RATE: () => 0.1 }), forecast).projections;
    expectWithin(projection.indices[0].model.drift, drift, 1e-9);
    const logRates = [...new Set(own(printed, "year"))].flatMap((year) => projection.logRates(year));
    expectWithin(logRates, own(printed, "log_mx"), 1e-6, `${country} ${sex}`);
  }
});

describeWithData.each(["FEMALE", "MALE"])("France, %s, against R's demography", (sex) => {
  const peerOf = (top) => expected(`demography-lca-france-${sex.toLowerCase()}`).topAge[top];
  const TOPS = { pooled: { openAge: 100 }, single: { ages: { to: 100 } } };
  const PEER_TABLE = { ...DEFAULT_CONVENTIONS, a0: "COALE_DEMENY", closure: "CONSTANT_RATE" };

  // The peer leaves an adjusted kt uncentred, solves it to about 1e-4, and gives its forecast as a change from the last kt.
  function expectAsPeer(request, peer) {
    for (const [jumpOff, name] of [
      ["FITTED", "jumpFit"],
      ["OBSERVED", "jumpActual"],
    ]) {
      const forecast = projected(referenceSeries("france", sex), { to: 2036, jumpOff, models: [request] });
      const [{ years, ax, terms }] = forecast.fitted.models;
      const centre = mean(peer.kt);
      expect(years).toEqual(peer.years);
      expectWithin(terms[0].bx, peer.bx, 1e-10, "bx");
      expectWithin(
        terms[0].kt,
        peer.kt.map((index) => index - centre),
        2e-4,
        "kt",
      );
      expectWithin(
        ax,
        peer.ax.map((level, x) => level + peer.bx[x] * centre),
        1e-5,
        "ax",
      );

      const [index] = forecast.projections[0].indices;
      const lower = forecast.years.map(
        (year) => normalInterval(index.centre(year), index.standardError(year), 0.95).lower,
      );
      expectWithin(
        lower.map((limit) => limit - last(terms[0].kt)),
        peer.forecast.lower95,
        1e-3,
        "limits",
      );
      const tables = forecast.years.map((year) => forecast.lifeTable(year, PEER_TABLE));
      expectRelative(last(tables).mx, peer.forecast[name].ratesLastYear, 1e-5, "rates");
      expectWithin(
        tables.map((table) => table.ex[0]),
        peer.forecast[name].e0,
        1e-4,
        "e0",
      );
    }
  }

  test.each([
    ["none", "NONE"],
    ["dt", "TOTAL_DEATHS"],
    ["dxt", "DEATHS_BY_AGE"],
    ["e0", "LIFE_EXPECTANCY"],
  ])("lca with adjust %s is SVD with second stage %s, from either jump-off", (adjust, secondStage) => {
    for (const [top, ages] of Object.entries(TOPS)) {
      expectAsPeer({ family: "LEE_CARTER", estimator: "SVD", secondStage, ...ages }, peerOf(top).adjust[adjust]);
    }
  });

  test("bms chooses the same period, by the same deviance ratio", () => {
    const peer = peerOf("pooled").bms.bms;
    expectAsPeer({ family: "BOOTH_MAINDONALD_SMITH", openAge: 100 }, peer);
    const observed = referenceSeries("france", sex);
    const model = fitted(observed, { estimator: "SVD", secondStage: "DEATHS_BY_AGE", openAge: 100 });
    const ratio = devianceRatio({ ax: model.ax, ...model.terms[0] }, surfaceOf(observed, model));
    expectWithin(ratio, peer.devianceRatioByFirstYear.ratio[0], 1e-6);
  });

  test("SVD explains the same share of the variance", () => {
    const model = fitted(referenceSeries("france", sex), { estimator: "SVD", openAge: 100 });
    expectWithin(model.varianceExplained, peerOf("pooled").adjust.none.varianceExplained, 1e-10);
  });
});

describeWithData("with the reference series", () => {
  test("AIC and BIC are StMoMo's", () => {
    const { fit } = expected("stmomo-lc-ew-55-89");
    const model = fitted(referenceSeries("england-wales-male", "MALE"), { ages: { from: 55, to: 89 } });
    const { aic, bic } = informationCriteria(model);
    expectWithin([aic, bic, model.parameterCount, model.cellCount], [fit.AIC, fit.BIC, fit.npar, fit.nobs], 1e-4);
  });

  // An independent implementation, on France, Spain and Sweden from four origins: 360 forecasts of e0.
  test.each([
    [{ family: "LEE_CARTER", estimator: "SVD", secondStage: "TOTAL_DEATHS", zeroDeaths: 0.5 }, 0.656, 0.947],
    [{ family: "LEE_MILLER" }, 0.6, 0.872],
  ])("a back-test of %j errs by %d years and covers %d", (model, error, coverage) => {
    const method = { models: [{ ...model, openAge: 95 }] };
    const design = { horizon: 15, age: 0, level: 0.95 };
    const outcomes = ["france", "spain", "sweden"]
      .flatMap((name) => ["FEMALE", "MALE"].map((sex) => referenceSeries(name, sex)))
      .flatMap((observed) =>
        [1976, 1981, 1986, 1991].flatMap(
          (origin) => runTrial(observed, method, origin, design, DEFAULT_CONVENTIONS).outcomes,
        ),
      );
    const score = scoreOf(outcomes);
    expect(outcomes).toHaveLength(360);
    expectWithin([score.lifeExpectancy.mae, score.coverage], [error, coverage], 0.03);
  });
});
