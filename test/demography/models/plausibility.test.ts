import { describe, expect, test } from "vitest";
import { refit } from "../../../src/demography/forecast/bootstrap.js";
import { makeForecast } from "../../../src/demography/forecast/make.js";
import { fittedSurface } from "../../../src/demography/models/diagnostics.js";
import { resamplerOf } from "../../../src/demography/models/resample.js";
import { surfaceOf } from "../../../src/demography/models/surface.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { sequence } from "../../../src/numerics/arrays.js";
import { seededUniform } from "../../../src/numerics/random.js";
import { codesOf, expectWithin } from "../../support/numbers.js";
import { describeWithData } from "../../support/reference-data.js";
import { denmark, expectancies, intervals, modelOf, referenceData, simulated } from "../../support/simulated.js";

const COHORT_FAMILIES = ["RENSHAW_HABERMAN", "M6", "M7"];
const OTHERS = "APC CBD PLAT PLAT_REDUCED LEE_CARTER_TWO_TERM AGE_COHORT REDUCTION_FACTORS POLYNOMIAL_GLM";
const OLD_AGE_LAWS = ["GOMPERTZ", "MAKEHAM", "PERKS", "BEARD", "KANNISTO", "WEIBULL"];
const MODELS = [
  ...[...COHORT_FAMILIES, ...OTHERS.split(" "), "HYNDMAN_ULLAH", "LI_LEE"].map((family) => [family, { family }]),
  ...[...OLD_AGE_LAWS, "HELIGMAN_POLLARD"].map((law) => [law, { family: "LAW_PARAMETERS", lawTrend: { law } }]),
];

describe.each(["FEMALE", "MALE"])("Denmark, %s", (sex) => {
  const observed = new ObservedMortality(denmark(), sex);

  // The record life expectancy at birth has risen by 2.5 years a decade (Oeppen and Vaupel 2002), and that at 65 by less.
  test.each(MODELS)("%s goes on from the last year's e65, and gains less than the record pace", (_, model) => {
    const forecast = makeForecast(observed, { to: 2032, models: [model], paths: 200 });
    const [now, next, later] = expectancies(forecast, [2012, 2013, 2032], 65);
    expectWithin(next, now, 1);
    expect(later).toBeGreaterThan(next);
    expect(later - now).toBeLessThan(5);
    const [{ lower, upper }] = intervals(forecast, [2032], 65);
    expect([lower > now - 4, lower < later, upper > later, upper < 2 * now]).toEqual([true, true, true, true]);
  });
});

describe("a steep cohort trend", () => {
  const observed = new ObservedMortality(denmark(), "FEMALE");

  test.each(["RENSHAW_HABERMAN", "M6"])("%s moves it for a forecast, and keeps its fitted rates", (family) => {
    const plain = modelOf(observed, { family });
    const [moved] = makeForecast(observed, { to: 2030, models: [{ family }] }).fitted.models;
    expect([plain, moved].map(({ warnings }) => codesOf(warnings).includes("COHORT_TREND_MOVED"))).toEqual([
      false,
      true,
    ]);
    expectWithin([...fittedSurface(moved)], [...fittedSurface(plain)], 1e-9);
    expect(Math.max(...moved.cohort.gc.map(Math.abs))).toBeLessThan(1);
  });

  test.each(["RENSHAW_HABERMAN", "M6"])("the refits of %s have the terms of the first fit", (family) => {
    const { fitted } = makeForecast(observed, { to: 2030, models: [{ family }], bootstrap: { replicates: 10 } });
    for (const { ax, terms } of refit(observed, fitted, { model: 0, from: 0, to: 4 })) {
      expect([ax.length, terms.length]).toEqual([35, 2]);
    }
  });

  test("M6 carries a steady fall forward exactly, although its straight line in age does not fit", () => {
    const logRate = (age, year) => -3.5 + 0.1 * (age - 72) + 0.001 * (age - 72) ** 2 - 0.02 * (year - 2000);
    const ages = sequence(55, 89);
    const world = simulated((age, year) => Math.exp(logRate(age, year)), { ages, years: sequence(1980, 2019) });
    const forecast = makeForecast(world, { to: 2049, models: [{ family: "M6" }] });
    expectWithin(
      forecast.projections[0].logRates(2049),
      ages.map((age) => logRate(age, 2049)),
      1e-4,
    );
  });
});

test("a model that forecasts rates to rise by more than a quarter says so", () => {
  const codesAt = (yearlyRise) => {
    const rateOf = (age, year) => Math.exp(-10 + 0.095 * age + yearlyRise * (year - 2000));
    const world = simulated(rateOf, { ages: sequence(60, 89), years: sequence(2000, 2019) });
    return codesOf(makeForecast(world, { to: 2040, models: [{ family: "CBD" }] }).warnings);
  };
  // Over the twenty years after the first, these are rises of 22% and 27%.
  expect([codesAt(0.01), codesAt(0.012)]).toEqual([["LIFE_EXPECTANCY_FALLS"], ["RATES_RISE", "LIFE_EXPECTANCY_FALLS"]]);
});

test("a model that keeps under a third of the last twenty years' pace of improvement says so", () => {
  const codesFrom = (first) => {
    const rateOf = (age, year) => Math.exp(-10 + 0.095 * age - 0.02 * Math.max(0, year - 1999));
    const world = simulated(rateOf, { ages: sequence(60, 89), years: sequence(first, 2019) });
    return codesOf(makeForecast(world, { to: 2050, models: [{ family: "CBD" }] }).warnings);
  };
  // The drift spreads twenty years' fall over 55 years, or over 65.
  expect([codesFrom(1964), codesFrom(1954)]).toEqual([[], ["IMPROVEMENT_STALLS"]]);
});

test("an interval that a fitted disaster makes wild is withheld before it nears zero", () => {
  const rateOf = (age, year) => Math.exp(-10 + 0.095 * age) * (year === 2023 ? 8 : 1);
  const world = simulated(rateOf, { ages: sequence(0, 75, 5), years: sequence(2009, 2025), isOpen: true, seed: 1 });
  const forecast = makeForecast(world, { to: 2050, models: [{ family: "REDUCTION_FACTORS" }], paths: 1000 });
  expect(codesOf(forecast.warnings)).toContain("SHOCK_YEARS");
  const bounds = intervals(forecast, forecast.years, 65);
  expect(bounds.at(-1)).toBeNull();
  for (const { lower } of bounds.filter(Boolean)) expect(lower).toBeGreaterThanOrEqual(4);
});

test("a bootstrap redraws the deaths by default, or without counts the residuals", () => {
  const rateOf = (age, year) => Math.exp(-10 + 0.095 * age - 0.02 * (year - 2000));
  const bootstraps = [false, true].map((ratesOnly) => {
    const world = simulated(rateOf, { ages: sequence(60, 89), years: sequence(2000, 2019), ratesOnly });
    return makeForecast(world, { to: 2030, bootstrap: {} }).fitted.bootstrap;
  });
  expect(bootstraps).toEqual([
    { method: "SEMIPARAMETRIC", replicates: 500 },
    { method: "RESIDUAL", replicates: 500 },
  ]);
});

test.each(["REDUCTION_FACTORS", "POLYNOMIAL_GLM", "AGE_COHORT"])(
  "from two years %s says that it has no intervals",
  (family) => {
    const world = simulated((age) => Math.exp(-10 + 0.095 * age), {
      ages: sequence(60, 89),
      years: [2018, 2019],
      seed: 1,
    });
    const forecast = makeForecast(world, { to: 2020, models: [{ family }] });
    expect([intervals(forecast, [2020], 65), codesOf(forecast.warnings)]).toEqual([[null], ["NO_INTERVALS"]]);
  },
);

describe("a residual bootstrap", () => {
  const shape = { ages: sequence(20, 89), years: sequence(2000, 2019), exposure: 5000, seed: 1 };
  const rateOf = (age) => Math.exp(-10 + 0.095 * age);
  const resampled = (world, model) => resamplerOf("RESIDUAL", model, surfaceOf(world, model))(seededUniform(1)).mx;

  test("it does not lend the noise of young ages' rates to the old", () => {
    const world = simulated(rateOf, { ...shape, ratesOnly: true });
    const oldest = resampled(world, modelOf(world, { family: "IMPROVEMENT_RATES" })).slice(-20);
    // About 1,070 deaths a year give a standard error of 3%.
    for (const rate of oldest) expectWithin(rate / rateOf(89), 1, 0.12);
  });

  test("it gives finite rates where a fit expects no deaths at all", () => {
    const world = simulated(rateOf, shape);
    const model = modelOf(world, { family: "LEE_CARTER" });
    expect(resampled(world, { ...model, ax: model.ax.with(0, -800) }).every(Number.isFinite)).toBe(true);
  });
});

describeWithData("cohort models on long series", () => {
  test.each(["france", "spain", "sweden"])("from ten years back, they come within two years of e65 in %s", (name) => {
    const [data] = referenceData([`series/${name}.csv`]);
    for (const observed of ["FEMALE", "MALE"].map((sex) => new ObservedMortality(data, sex))) {
      const to = observed.years.at(-1);
      for (const family of [...COHORT_FAMILIES, "PLAT", "APC"]) {
        const forecast = makeForecast(observed, { to, origin: to - 10, models: [{ family }] });
        expect(forecast.fitted.models[0].years[0]).toBe(1950);
        expectWithin(expectancies(forecast, [to], 65), expectancies(observed, [to], 65), 2, family);
      }
    }
  });
});
