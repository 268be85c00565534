import { describe, expect, test } from "vitest";
import { makeForecast } from "../../../src/demography/forecast/make.js";
import { splitRHat } from "../../../src/demography/models/families/state-space/gibbs.js";
import { sumOfTerms } from "../../../src/demography/models/model.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { mean, sequence, sum } from "../../../src/numerics/arrays.js";
import { seededNormal } from "../../../src/numerics/random.js";
import { expectWithin } from "../../support/numbers.js";
import { describeWithData } from "../../support/reference-data.js";
import {
  denmark,
  expectancies,
  intervals,
  logRatesIn,
  modelOf,
  referenceData,
  simulated,
} from "../../support/simulated.js";

const AGES = sequence(40, 89);
const YEARS = sequence(1971, 2010);
const bxAt = (age) => (1.5 - (age - 40) / 49) / 50;
const axAt = (age) => -10 + 0.09 * age;

/** Lee-Carter on a random walk with a drift of -1 and steps of 1, seen through normal errors. */
function sample(seed, error, years = YEARS) {
  const normal = seededNormal(seed);
  let index = 0;
  const kt = years.map(() => (index += normal() - 1));
  const rateOf = (age, year) => Math.exp(axAt(age) + bxAt(age) * kt[year - years[0]] + error * normal());
  return { kt, observed: simulated(rateOf, { ages: AGES, years, ratesOnly: true }) };
}

describe("De Jong and Tickle's model", () => {
  test("it recovers a smooth bx from noise more closely than the SVD does", () => {
    const { observed } = sample(1, 0.1);
    const errorOf = (family) =>
      Math.hypot(...modelOf(observed, { family }).terms[0].bx.map((value, x) => value - bxAt(AGES[x])));
    expect(errorOf("DE_JONG_TICKLE")).toBeLessThan(0.6 * errorOf("LEE_CARTER"));
  });

  test("it tells the walk's variance from the noise, which the SVD's index adds to it", () => {
    const variances = (family) =>
      sequence(1, 12).map(
        (seed) =>
          makeForecast(sample(seed, 0.1).observed, { to: 2011, models: [{ family }] }).projections[0].indices[0].model
            .variance,
      );
    expectWithin(mean(variances("DE_JONG_TICKLE")), 1, 0.25);
    // The noise in the index has the variance 0.1² / sum(bx²), and enters each step twice.
    expectWithin(mean(variances("LEE_CARTER")), 1 + (2 * 0.01) / sum(AGES.map((age) => bxAt(age) ** 2)), 0.3);
  });
});

describe("Bayesian Lee-Carter", () => {
  const family = "BAYESIAN_LEE_CARTER";

  test("its intervals hold about 95% of the true bx, and of life expectancies ten years on", () => {
    const runs = sequence(1, 30).map((seed) => {
      const { observed } = sample(seed, 0.03, sequence(1971, 2020));
      const forecast = makeForecast(observed, {
        origin: 2010,
        to: 2020,
        paths: 400,
        models: [{ family, gibbs: { draws: 400 } }],
      });
      const [lower, upper] = ["lower", "upper"].map((side) => forecast.fitted.models[0].posterior[side].terms[0].bx);
      const [limits, actual] = [intervals(forecast, [2020], 40)[0], expectancies(observed, [2020], 40)[0]];
      return {
        ofBx: mean(AGES.map((age, x) => Number(lower[x] < bxAt(age) && bxAt(age) < upper[x]))),
        ofFuture: Number(limits.lower < actual && actual < limits.upper),
      };
    });
    expectWithin(mean(runs.map(({ ofBx }) => ofBx)), 0.95, 0.02);
    expect(mean(runs.map(({ ofFuture }) => ofFuture))).toBeGreaterThan(0.85);
  });

  test("one seed gives one fit, and it converges for Denmark", () => {
    const women = new ObservedMortality(denmark(), "FEMALE");
    const [first, again, other] = [1, 1, 2].map((seed) => modelOf(women, { family, gibbs: { seed } }));
    expect(again).toEqual(first);
    expect(other.ax).not.toEqual(first.ax);
    expectWithin(other.ax, first.ax, 0.01);
    expect(first.converged).toBe(true);
  });

  test("R-hat tells chains that disagree", () => {
    const noise = (seed, centre) => Array.from({ length: 2000 }, seededNormal(seed)).map((value) => value + centre);
    // The four halves' means have the variance 4/3, and each half the variance 1.
    expectWithin(
      [splitRHat([noise(1, 0), noise(2, 0)]), splitRHat([noise(1, 0), noise(2, 2)])],
      [1, Math.sqrt(7 / 3)],
      0.05,
    );
  });
});

describe("Girosi and King's model", () => {
  const family = "GIROSI_KING";
  const { observed } = sample(1, 0.1);
  const NONE = { agePenalty: 0, timePenalty: 0, mixedPenalty: 0 };

  test("with no penalties it is each age's own regression", () => {
    const { ax, terms } = modelOf(observed, { family, girosiKing: NONE });
    const logRates = YEARS.map((year) => Math.log(observed.period(year).schedule.mx[20]));
    const times = YEARS.map((year) => year - 1990.5);
    const slope = sum(times.map((time, t) => time * logRates[t])) / sum(times.map((time) => time ** 2));
    expectWithin([ax[20], terms[0].bx[20]], [mean(logRates), slope], 1e-9);
  });

  test("a great mixed penalty gives all ages one slope, and the usual ones bring the slopes nearer the truth", () => {
    const slopes = (girosiKing) => modelOf(observed, { family, girosiKing }).terms[0].bx;
    const stiff = slopes({ mixedPenalty: 1e12 });
    expectWithin(
      stiff,
      stiff.map(() => mean(stiff)),
      1e-4,
    );
    const errorOf = (bx) => Math.hypot(...bx.map((value, x) => value / sum(bx) - bxAt(AGES[x])));
    expect(errorOf(slopes({}))).toBeLessThan(0.7 * errorOf(slopes(NONE)));
  });

  test("a covariate's effect is carried into the forecast, as far as the covariate goes", () => {
    const smoking = (year) => 20 - Math.abs(year - 1995) / 2;
    const logRateOf = (age, year) => axAt(age) - 0.01 * (year - 2000) + 0.02 * smoking(year);
    const data = simulated((age, year) => Math.exp(logRateOf(age, year)), { ages: AGES, years: YEARS });
    const years = [1970, 1995, 2030];
    const models = [{ family, girosiKing: { ...NONE, covariates: [{ years, values: years.map(smoking) }] } }];
    expectWithin(
      logRatesIn(makeForecast(data, { to: 2030, models }), 2030),
      AGES.map((age) => logRateOf(age, 2030)),
      1e-6,
    );
    expect(() => makeForecast(data, { to: 2031, models })).toThrow(/must cover 1971-2031/);
  });
});

describeWithData("on French women", () => {
  test("De Jong and Tickle's model is near its limit, the SVD of the rates projected on the splines", () => {
    const women = new ObservedMortality(referenceData(["series/france.csv"])[0], "FEMALE");
    const years = { from: 1950, to: 2006 };
    const model = modelOf(women, { family: "DE_JONG_TICKLE", equalWeights: true, ages: { from: 1, to: 89 }, years });
    expectWithin([model.ax[64], 100 * model.terms[0].bx[64]], [-4.46829, 1.140996], 0.002);
    const squares = model.years.flatMap((year, t) =>
      sumOfTerms(model, t).map((fitted, x) => (Math.log(women.period(year).schedule.mx[x + 1]) - fitted) ** 2),
    );
    // The limit has the least squared error, and a smoothed index a little more.
    expectWithin(sum(squares) / 54.75737, 1.005, 0.005);
  });
});
