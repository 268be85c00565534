import { expect, test } from "vitest";
import { runTrial } from "../../../src/demography/forecast/backtest.js";
import { makeForecast } from "../../../src/demography/forecast/make.js";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { sequence, sum } from "../../../src/numerics/arrays.js";
import { expectWithin } from "../../support/numbers.js";
import { denmark, modelOf, simulated } from "../../support/simulated.js";
import { observedOf } from "../../support/surfaces.js";

const women = new ObservedMortality(denmark(), "FEMALE");
const regroupAges = [0, 1, ...sequence(5, 95, 5)];
const rateOf = (age, year) => 1e-4 * Math.exp(0.085 * age - 0.02 * (year - 2000));
const years = sequence(2000, 2019);

test("a fit on regrouped ages is the fit to counts that came in those groups", () => {
  const inGroup = (measure) => (x, t) =>
    sum(women.period(women.years[t]).schedule.counts[measure].slice(regroupAges[x], regroupAges[x + 1]));
  const grouped = observedOf(regroupAges, women.years, { DEATHS: inGroup("deaths"), EXPOSURE: inGroup("exposure") });
  const spec = { family: "LEE_CARTER", estimator: "SUM_AND_REGRESS" };
  const [own, given] = [modelOf(women, { ...spec, regroupAges }), modelOf(grouped, spec)];
  expect(own.grid).toEqual({ ages: regroupAges, end: null });
  expectWithin([...own.ax, ...own.terms[0].kt], [...given.ax, ...given.terms[0].kt], 1e-10);
});

test("groups beyond age 100 are fitted when they are named, and ages choose among the groups", () => {
  const old = simulated(rateOf, { ages: sequence(0, 110), years, isOpen: true });
  const spec = { family: "LEE_CARTER", regroupAges: [0, 1, ...sequence(5, 110, 5)] };
  expect(modelOf(old, spec).grid.ages).toHaveLength(24);
  expect(modelOf(old, { ...spec, ages: { from: 60, to: 74 } }).grid).toEqual({ ages: [60, 65, 70], end: 75 });
});

test("a forecast that needs closed ages still completes the data's own open interval", () => {
  const short = simulated(rateOf, { ages: sequence(0, 75), years, isOpen: true });
  const models = [{ family: "CBD", regroupAges: sequence(0, 75, 5) }];
  expect(makeForecast(short, { to: 2030, models }).fitted.models[0].grid).toEqual({
    ages: sequence(55, 85, 5),
    end: 90,
  });
});

test("a back-test scores the rates of the groups", () => {
  const method = { models: [{ family: "LEE_CARTER", regroupAges }] };
  const design = { horizon: 1, age: 0, level: 0.95, paths: 100 };
  expect(runTrial(women, method, 2005, design, DEFAULT_CONVENTIONS).outcomes[0].rates.count).toBe(19);
});

test.each([
  [{}, [0, 62], "the data has 60-64"],
  [{}, [0, 10, 5], "must ascend"],
  [{}, [], "is empty"],
  [{ ratesOnly: true }, [0, 10, 20], "needs deaths and exposure"],
])("groups that the data cannot give are refused: %j %j", (options, groups, message) => {
  const fives = simulated(rateOf, { ages: sequence(0, 75, 5), years, isOpen: true, ...options });
  expect(() => modelOf(fives, { family: "LEE_CARTER", regroupAges: groups })).toThrow(message);
});
