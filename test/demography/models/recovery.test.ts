import { describe, expect, test } from "vitest";
import { makeForecast } from "../../../src/demography/forecast/make.js";
import { identify } from "../../../src/demography/models/families/age-period-cohort/identify.js";
import { M7_STRUCTURE } from "../../../src/demography/models/families/age-period-cohort/structures.js";
import { lawTrendOf } from "../../../src/demography/models/families/law-parameters/history.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { mean, sequence, sum } from "../../../src/numerics/arrays.js";
import { codesOf, expectRelative, expectWithin } from "../../support/numbers.js";
import { logRatesIn, modelOf, simulated } from "../../support/simulated.js";

const ages = sequence(60, 89);
const years = sequence(1980, 2019);
const level = (age) => -10 + 0.095 * age;
const centred = (values) => values.map((value) => value - mean(values));
const scaled = (values, total) => values.map((value) => value / total);
const from = (logRate, options = {}) => simulated((...cell) => Math.exp(logRate(...cell)), { ages, years, ...options });

const bx = scaled(
  ages.map((age) => 100 - age),
  sum(ages.map((age) => 100 - age)),
);
const kt = centred(years.map((year) => -0.5 * year + 1.5 * Math.sin(year / 4)));
const leeCarter = (age, year) => level(age) + bx[age - 60] * kt[year - 1980];
const generation = (born) => 0.08 * Math.sin(born / 5);

describe.each([
  ["counts", {}],
  ["rates alone", { ratesOnly: true }],
])("from exact %s", (_, form) => {
  test("Renshaw-Haberman recovers its age, period and cohort terms", () => {
    const observed = from((age, year) => leeCarter(age, year) + generation(year - age), form);
    const { terms, cohort } = modelOf(observed, { family: "RENSHAW_HABERMAN" });
    expectWithin(terms[0].bx, bx, 1e-6);
    expectWithin(terms[0].kt, kt, 1e-4);
    expectWithin(cohort.gc, centred(cohort.birthYears.map(generation)), 1e-5);
  });

  test("two-term Lee-Carter recovers two orthogonal terms", () => {
    const without = (values, other) => {
      const overlap = sum(values.map((value, i) => value * other[i])) / sum(other.map((value) => value ** 2));
      return values.map((value, i) => value - overlap * other[i]);
    };
    const bend = without(
      ages.map((age) => age - 60),
      bx,
    );
    const second = { bx: scaled(bend, sum(bend.map(Math.abs))), kt: without(centred(years.map(Math.cos)), kt) };
    const observed = from((age, year) => leeCarter(age, year) + second.bx[age - 60] * second.kt[year - 1980], form);
    const { ax, terms } = modelOf(observed, { family: "LEE_CARTER_TWO_TERM" });
    expectWithin([...ax, ...terms[0].bx, ...terms[1].bx], [...ages.map(level), ...bx, ...second.bx], 1e-6);
    expectWithin([...terms[0].kt, ...terms[1].kt], [...kt, ...second.kt], 1e-5);
  });

  test("the age-cohort model recovers each generation's factor, and carries a steady fall forward", () => {
    const logRate = (age, year) => level(age) - 0.015 * (year - age - 1925);
    const forecast = makeForecast(from(logRate, form), { to: 2060, models: [{ family: "AGE_COHORT" }] });
    const { birthYears, gc } = forecast.fitted.models[0].cohort;
    expectWithin(gc, centred(birthYears.map((born) => -0.015 * born)), 1e-7);
    expectWithin(
      logRatesIn(forecast, 2060),
      ages.map((age) => logRate(age, 2060)),
      1e-6,
    );
  });

  test("reduction factors recover each age's yearly fall, and continue it", () => {
    const logRate = (age, year) => level(age) - 0.0005 * (100 - age) * (year - 2019);
    const forecast = makeForecast(from(logRate, form), { to: 2050, models: [{ family: "REDUCTION_FACTORS" }] });
    expectWithin(
      forecast.fitted.models[0].terms[0].bx,
      ages.map((age) => -0.0005 * (100 - age)),
      1e-9,
    );
    expectWithin(
      logRatesIn(forecast, 2050),
      ages.map((age) => logRate(age, 2050)),
      1e-7,
    );
  });

  test("the polynomial model continues a surface that is quadratic in age and time, with a warning", () => {
    const logRate = (age, year) => level(age) + 2e-4 * (age - 70) ** 2 - 1e-5 * (100 - age) * (year - 1960) ** 2;
    const polynomial = { ageDegree: 2, timeDegree: 2, interactionDegree: 1 };
    const forecast = makeForecast(from(logRate, form), {
      to: 2030,
      models: [{ family: "POLYNOMIAL_GLM", polynomial }],
    });
    expect(forecast.fitted.models[0].parameterCount).toBe(7);
    expectWithin(
      logRatesIn(forecast, 2030),
      ages.map((age) => logRate(age, 2030)),
      1e-7,
    );
    expect(codesOf(forecast.warnings)).toEqual(["POLYNOMIAL_EXTRAPOLATED"]);
  });
});

test("M7's parameters, and so its forecast, are the same whichever constraints a fit began with", () => {
  const observed = from((age, year) => leeCarter(age, year) + generation(year - age));
  const { terms, cohort } = modelOf(observed, { family: "M7" });
  // With u = t - mean age and z = x - mean age, a multiple of (u - z)^2 moves out of the indices and into the cohort term.
  const [middle, spread] = [mean(ages), mean(centred(ages).map((z) => z * z))];
  const u = (t) => years[t] - middle - 1925;
  const taken = [(t) => u(t) ** 2 + spread, (t) => -2 * u(t), () => 1];
  const { k, g } = identify(
    M7_STRUCTURE,
    { ages, years, birthYears: cohort.birthYears },
    {
      a: new Float64Array(ages.length),
      b: terms.map((term) => Float64Array.from(term.bx)),
      k: terms.map((term, j) => Float64Array.from(term.kt, (value, t) => value - 0.001 * taken[j](t))),
      g: Float64Array.from(cohort.gc, (value, c) => value + 0.001 * (cohort.birthYears[c] - 1925) ** 2),
    },
  );
  expectWithin([...g, ...k.flatMap((index) => [...index])], [...cohort.gc, ...terms.flatMap((term) => term.kt)], 1e-9);
});

test("a fit to counts that are mostly zero ends, with finite figures and the place at fault", () => {
  const observed = from(leeCarter, { ages: sequence(60, 69), years: sequence(2005, 2019), exposure: 10, seed: 1 });
  const { converged, warnings, terms } = modelOf(observed, { family: "LEE_CARTER_TWO_TERM" });
  expect([converged, terms.flatMap((term) => [...term.bx, ...term.kt]).every(Number.isFinite)]).toEqual([false, true]);
  expect(warnings.find(({ code }) => code === "NOT_CONVERGED").message).toMatch(/at age \d+ in \d{4}/);
});

describe("Hyndman-Ullah", () => {
  const fit = (logRate, functional, options = {}) =>
    modelOf(from(logRate, { seed: 1, ...options }), { family: "HYNDMAN_ULLAH", functional });
  const unit = scaled(bx, Math.hypot(...bx));

  test("its first component is the pattern that the data was made with", () => {
    const { ax, terms } = fit(leeCarter, {});
    expect(terms).toHaveLength(6);
    expectWithin(terms[0].bx, unit, 0.005);
    expectWithin(ax, ages.map(level), 0.01);
  });

  test("smoothing finds the mean curve of a small population with many zeros", () => {
    const { ax } = fit(leeCarter, { components: 1 }, { exposure: 150, ratesOnly: true });
    expectWithin(ax, ages.map(level), 0.25);
  });

  test("rates that never change give scores of zero", () => {
    const { terms } = fit(level, {}, { ages: sequence(0, 98), seed: 0 });
    expectWithin(
      terms[0].kt,
      years.map(() => 0),
      1e-9,
    );
  });

  test("the robust form names an outlying year and keeps it out of the components", () => {
    const war = (age, year) => leeCarter(age, year) + (year === 1999 && age < 70 ? 2.5 : 0);
    const [plain, robust] = [false, true].map((isRobust) => fit(war, { components: 1, robust: isRobust }));
    expect(robust.warnings.find(({ code }) => code === "OUTLYING_YEARS").message).toMatch(/curves of 1999 /);
    expectWithin(robust.terms[0].bx, unit, 0.005);
    expect(Math.abs(plain.terms[0].bx[0] - unit[0])).toBeGreaterThan(0.02);
  });

  test("the weighted form centres on the geometrically weighted mean", () => {
    const weights = years.map((year) => 0.8 ** (2019 - year));
    const centre = ages.map((age) => sum(years.map((year, t) => weights[t] * leeCarter(age, year))) / sum(weights));
    expectWithin(fit(leeCarter, { decay: 0.2 }).ax, centre, 0.01);
  });
});

describe("Li-Lee", () => {
  const sexes = ["FEMALE", "MALE"];

  test("it recovers the common term and a member's own", () => {
    const own = centred(years.map((year) => 0.3 * Math.cos(year / 2)));
    const logRate = (age, year, sex) =>
      leeCarter(age, year) + ((sex === "MALE" ? -1 : 1) * own[year - 1980]) / ages.length;
    const { terms } = modelOf(from(logRate, { sexes }), { family: "LI_LEE" });
    // The sexes' departures cancel in the sum only to first order.
    expectWithin([...terms[0].bx, ...terms[1].bx], [...bx, ...ages.map(() => 1 / ages.length)], 1e-4);
    expectWithin([...terms[0].kt, ...terms[1].kt], [...kt, ...own], 2e-3);
  });

  test("the ratio of the sexes' rates settles, where separate fits cross", () => {
    const logRate = (age, year, sex) =>
      level(age) + (sex === "MALE" ? 0.3 - 0.03 * (year - 2019) : -0.01 * (year - 2019));
    const { data } = from(logRate, { sexes, seed: 2 });
    const gap = (family, year) => {
      const [female, male] = sexes.map((sex) =>
        makeForecast(new ObservedMortality(data, sex), { to: year, models: [{ family }] }),
      );
      return logRatesIn(male, year)[10] - logRatesIn(female, year)[10];
    };
    expect(gap("LEE_CARTER", 2060)).toBeLessThan(0);
    expect(Math.min(gap("LI_LEE", 2060), gap("LI_LEE", 2200))).toBeGreaterThan(0.25);
  });
});

describe("a law's parameters", () => {
  const falling = (time) => 0.04 * Math.exp(-0.02 * time);
  const makeham = (age, time) => 0.002 * Math.exp(-0.03 * time) + falling(time) * Math.exp(0.1 * (age - 75));
  const kannisto = (age, time) => 1 / (1 + Math.exp(-0.11 * (age - 75)) / falling(time));
  const forecastBy = (law, rateOf, cells = { ages, years }) =>
    makeForecast(simulated(rateOf, cells), { to: 2040, models: [{ family: "LAW_PARAMETERS", lawTrend: law }] });

  test.each([
    ["MAKEHAM", makeham],
    ["KANNISTO", kannisto],
  ])("%s is recovered and carried forward, by period and by generation", (law, rateAt) => {
    for (const [by, timeOf] of [
      ["PERIOD", (_, year) => year - 2000],
      ["COHORT", (age, year) => year - age - 1925],
    ]) {
      const forecast = forecastBy({ law, by }, (age, year) => rateAt(age, timeOf(age, year)));
      const trend = lawTrendOf(forecast.fitted.models[0]);
      expectRelative(
        trend.parameters[0].values,
        trend.years.map((time) => falling(timeOf(0, time))),
        1e-4,
      );
      // A parameter moves on a logit scale, which is nearly but not exactly its logarithm.
      expectWithin(
        logRatesIn(forecast, 2040),
        ages.map((age) => Math.log(rateAt(age, timeOf(age, 2040)))),
        1e-3,
      );
    }
  });

  test("Heligman-Pollard's eight parameters are recovered", () => {
    const valuesIn = (year) => [
      6e-4 * 0.97 ** (year - 2010),
      0.01,
      0.1,
      8e-4,
      10,
      21,
      4e-5 * 0.98 ** (year - 2010),
      1.1,
    ];
    const rateOf = (age, year) => {
      const [A, B, C, D, E, F, G, H] = valuesIn(year);
      const odds = A ** ((age + B) ** C) + D * Math.exp(-E * Math.log(age / F) ** 2) + G * H ** age;
      return (2 * odds) / (2 + odds);
    };
    const cells = { ages: sequence(0, 89), years: sequence(2010, 2019) };
    const forecast = forecastBy({ law: "HELIGMAN_POLLARD" }, rateOf, cells);
    const { parameters } = lawTrendOf(forecast.fitted.models[0]);
    expectRelative(
      parameters.map(({ values }) => values.at(-1)),
      valuesIn(2019),
      1e-3,
    );
    expectWithin(
      logRatesIn(forecast, 2040),
      cells.ages.map((age) => Math.log(rateOf(age, 2040))),
      5e-3,
    );
  });
});
