// The expected values come from test/fixtures/denmark-r/references.R.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decomposeByAge } from "../../src/demography/causes/decomposition.js";
import { STANDARDS } from "../../src/demography/core/standards.js";
import { makeForecast } from "../../src/demography/forecast/make.js";
import { fitLaw } from "../../src/demography/laws/fit.js";
import { annuityValue } from "../../src/demography/life-table/annuities.js";
import { DEFAULT_CONVENTIONS } from "../../src/demography/life-table/conventions.js";
import { tableFromInput } from "../../src/demography/life-table/from-input.js";
import { Lifespan } from "../../src/demography/life-table/lifespan.js";
import { fittedLogRates } from "../../src/demography/models/diagnostics.js";
import { ObservedMortality } from "../../src/demography/observed/observed.js";
import { standardisedRate } from "../../src/demography/observed/standard-populations.js";
import { sequence, sum } from "../../src/numerics/arrays.js";
import { fitSeries, forecastSeries } from "../../src/numerics/time-series/series-model.js";
import { expectWithin } from "../support/numbers.js";
import { denmark, modelOf } from "../support/simulated.js";
import { expectForecast, seriesForecast } from "../support/time-series.js";

const r = JSON.parse(readFileSync(new URL("../fixtures/denmark-r/references.json", import.meta.url), "utf8"));
const men = new ObservedMortality(denmark(), "MALE");
const ages = { from: 55, to: 89 };
const fitOf = (family, options = {}) => modelOf(men, { family, ages, ...options });

describe("models of Danish men aged 55-89, against R's glm and gnm", () => {
  test.each(Object.keys(r.families))(
    "%s has their deviance, likelihood, parameter count and fitted rates",
    (family) => {
      const [model, peer] = [fitOf(family), r.families[family]];
      expect([model.converged, model.parameterCount]).toEqual([true, peer.parameterCount]);
      expectWithin([model.deviance, model.logLikelihood], [peer.deviance, peer.logLikelihood], 1e-3);
      expectWithin(fittedLogRates(model, model.years.length - 1), peer.lastLogRates, 1e-4);
    },
  );

  test("Renshaw-Haberman converges to a deviance just below the one that gnm reaches in 500 steps", () => {
    const { converged, deviance } = fitOf("RENSHAW_HABERMAN");
    expect([converged, deviance < r.renshawHabermanDeviance]).toEqual([true, true]);
    expectWithin(deviance, r.renshawHabermanDeviance, 0.05);
  });

  test("CBD with a logit link has the binomial deviance", () => {
    expectWithin(fitOf("CBD", { link: "LOGIT" }).deviance, r.binomialCbdDeviance, 1e-3);
  });

  test.each(Object.keys(r.leeCarter))("Lee-Carter by %s has their parameters", (estimator) => {
    const { ax, terms } = fitOf("LEE_CARTER", { estimator });
    for (const [name, values] of Object.entries({ ax, ...terms[0] })) {
      expectWithin(values, r.leeCarter[estimator][name], 1e-5, name);
    }
  });

  test.each(Object.keys(r.secondStages))("the second stage %s has the index that uniroot finds", (secondStage) => {
    expectWithin(fitOf("LEE_CARTER", { estimator: "SVD", secondStage }).terms[0].kt, r.secondStages[secondStage], 1e-6);
  });

  test("Booth-Maindonald-Smith chooses the same years", () => {
    expect(fitOf("BOOTH_MAINDONALD_SMITH").years[0]).toBe(r.mostLinearFrom);
  });

  test("Li-Lee has the common index and the deviance of two fits by gnm", () => {
    const model = fitOf("LI_LEE");
    expectWithin(model.terms[0].kt, r.liLee.kt, 1e-4);
    expectWithin(model.deviance, r.liLee.deviance, 1e-3);
  });

  test.each(Object.keys(r.forecasts))("%s has the log rates of 2032 that R's forecast gives", (family) => {
    expectWithin(makeForecast(men, { to: 2032, models: [{ family, ages }] }).logRates(2032), r.forecasts[family], 1e-4);
  });
});

describe("the Danish Lee-Carter index, against R's forecast", () => {
  const series = { times: r.series.years, values: r.series.kt };

  test("the random walk has rwf's limits, with the drift's uncertainty", () => {
    expectForecast(seriesForecast({}, series, 20, true), r.series.randomWalk, 1e-8);
  });

  test.each(r.series.arima)("ARIMA $order has Arima's likelihood and limits", ({ order: [p, d, q], ...peer }) => {
    const own = seriesForecast({ arima: { p, d, q } }, series, 20);
    expectWithin([own.model.logLikelihood, own.model.aicc], [peer.logLikelihood, peer.aicc], 1e-3);
    expectForecast(own, peer.forecast, 0.01);
  });

  test.each(Object.keys(r.series.squaredErrors))(
    "%s smoothing errs no more than ets, and within 2%% of it",
    (method) => {
      const { predictions } = forecastSeries(fitSeries({ smoothing: { method } }, series), series, 1);
      const ratio =
        sum(series.values.map((value, t) => (value - predictions[t]) ** 2)) / r.series.squaredErrors[method];
      expect(ratio).toBeLessThan(1 + 1e-6);
      expect(ratio).toBeGreaterThan(0.98);
    },
  );
});

test.each(Object.keys(r.laws))("the %s law reaches the best likelihood of 30 searches by R's optim", (law) => {
  const fit = fitLaw(men.period(2012).schedule, { law, ages: { from: law === "SILER" ? 0 : 60, to: 98 } });
  expectWithin(fit.logLikelihood, r.laws[law], 1e-3);
});

describe("Danish men's life tables, against the textbook formulas written out in R", () => {
  const conventions = { ...DEFAULT_CONVENTIONS, closure: "CONSTANT_RATE" };
  const tableOf = (year) => men.lifeTable(year, conventions);

  test("life expectancy from age 30, and a temporary annuity", () => {
    expectWithin(tableOf(2012).ex.slice(30), r.measures.ex, 1e-8);
    const annuity = annuityValue(tableOf(2012), { age: 65, term: 20, interest: 0.03 });
    expectWithin(annuity, r.measures.annuityFrom65For20Years, 1e-8);
  });

  test("the inequality of lifespans", () => {
    // At 100+ the open interval stays whole, as it does in R, so the table is moved up by a year.
    const { mx } = tableOf(2012);
    const table = tableFromInput({ ages: sequence(31, 100), mx: mx.slice(30), options: { closure: "CONSTANT_RATE" } });
    const lifespan = new Lifespan(table, 31);
    expectWithin([lifespan.standardDeviation, lifespan.gini, lifespan.theil], r.measures.inequality, 1e-8);
  });

  test("Arriaga's decomposition of the change from 1974 to 2012", () => {
    const { contributions } = decomposeByAge(tableOf(1974), tableOf(2012), { age: 30, direction: "FORWARD" });
    expectWithin(contributions, r.measures.arriaga, 1e-8);
  });

  test("the rate standardised to the European standard population", () => {
    expectWithin(
      standardisedRate(men.period(2012).schedule, STANDARDS.EUROPE_2013).value,
      r.measures.europeanStandardRate,
      1e-12,
    );
  });
});
