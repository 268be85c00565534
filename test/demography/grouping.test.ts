import { answerQuestions } from "../../src/demography/mortality/uncertainty.js";
import { withAdjustments } from "../../src/demography/scenario/index.js";
// Denmark's single ages are the truth, and the same deaths on coarser ages must give the same answers.

import { describe, expect, test } from "vitest";
import { causeCountsOf } from "../../src/demography/causes/counts.js";
import { decomposeByCause } from "../../src/demography/causes/decomposition.js";
import { DecrementTable } from "../../src/demography/causes/decrement.js";
import { gainAt } from "../../src/demography/causes/gains.js";
import { registrationOf } from "../../src/demography/causes/registration.js";
import { tallyOf } from "../../src/demography/causes/tally.js";
import { yearsLost } from "../../src/demography/causes/years-lost.js";
import { sumInto } from "../../src/demography/core/ages.js";
import { STANDARDS } from "../../src/demography/core/standards.js";
import { makeForecast } from "../../src/demography/forecast/make.js";
import { fallWarnings } from "../../src/demography/forecast/trend-warnings.js";
import { annuityValue } from "../../src/demography/life-table/annuities.js";
import { onDataAges } from "../../src/demography/life-table/closure/completion.js";
import { cohortLifeTable } from "../../src/demography/life-table/cohort.js";
import { DEFAULT_CONVENTIONS, storedConventions } from "../../src/demography/life-table/conventions.js";
import { Lifespan } from "../../src/demography/life-table/lifespan.js";
import { lifeExpectancyAt } from "../../src/demography/life-table/survival.js";
import { ObservedMortality } from "../../src/demography/observed/observed.js";
import { standardisedRateOf } from "../../src/demography/observed/standard-populations.js";
import { AdjustedMortality } from "../../src/demography/scenario/adjusted.js";
import { mean, sequence, sum } from "../../src/numerics/arrays.js";
import { sampleInterval } from "../../src/numerics/intervals.js";
import { regress } from "../../src/numerics/least-squares.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { agesTo, regrouped } from "../support/regrouped.js";
import { denmark, expectancies, intervals } from "../support/simulated.js";

const conventions = DEFAULT_CONVENTIONS;
const GROUPINGS = {
  "5 to 75+": agesTo(75),
  "5 to 85+": agesTo(85),
  "1 to 80+": agesTo(80, 1),
  "10 to 90+": agesTo(90, 10),
};
const SEXES = ["FEMALE", "MALE"];

/** A cause whose share of the deaths rises from a fifth to two fifths with age. */
function decrementOf(observed, year) {
  const single = new ObservedMortality(denmark(), observed.sex).period(year).schedule;
  const [{ schedule }, table] = [observed.period(year), observed.lifeTable(year, conventions)];
  const series = [(age) => 0.2 + age / 500, (age) => 0.8 - age / 500].map((shareAt, i) => ({
    ...schedule,
    cause: "AB"[i],
    measure: "DEATHS",
    unknownAge: 0,
    values: sumInto(
      single.counts.deaths.map((deaths, age) => deaths * shareAt(age)),
      single,
      schedule,
    ),
  }));
  const registration = registrationOf(year, causeCountsOf(series, schedule), schedule, {});
  return new DecrementTable({ table, registration, tally: tallyOf(table, { schedule, table, registration }) });
}

const change = (observed, adjustment, measure) =>
  measure(new AdjustedMortality(observed, [adjustment]).lifeTable(2012, conventions)) -
  measure(observed.lifeTable(2012, conventions));
const e65 = (table) => lifeExpectancyAt(table, 65);
const annuity = (table) => annuityValue(table, { age: 65, interest: 0.02 });
const lower = { scale: { factor: 0.8 } };

/** Each analysis, with the share by which it may differ from that on single ages. */
const ANALYSES = {
  "life expectancy at 65": [0.02, (observed) => e65(observed.lifeTable(2012, conventions))],
  "life expectancy at 85": [0.1, (observed) => lifeExpectancyAt(observed.lifeTable(2012, conventions), 85)],
  "an annuity": [0.02, (observed) => annuity(observed.lifeTable(2012, conventions))],
  "the spread of lifespans": [
    0.05,
    (observed) => new Lifespan(observed.lifeTable(2012, conventions), 0).standardDeviation,
  ],
  "a standardised rate": [
    0.05,
    (observed) => standardisedRateOf(observed, 2012, conventions, STANDARDS.EUROPE_2013).value,
  ],
  "the gain from a scale": [0.05, (observed) => change(observed, lower, e65)],
  "its change in an annuity": [0.05, (observed) => change(observed, lower, annuity)],
  "the gain from a scale from age 82": [
    0.15,
    (observed) => change(observed, { scale: { factor: 0.8, ages: { from: 82 } } }, e65),
  ],
  "the loss from a shock": [
    0.05,
    (observed) => -change(observed, { shock: { factor: 1.3, year: 2012, duration: 1, halfLife: 1 } }, e65),
  ],
  "the gain from removing a cause": [
    0.05,
    (observed) => {
      const table = decrementOf(observed, 2012);
      return gainAt(table.reduced(table.cause("A"), {}), 0);
    },
  ],
  "the years of life lost to it": [
    0.05,
    (observed) => {
      const table = decrementOf(observed, 2012);
      return sum(yearsLost(table, table.cause("A"), {}).years);
    },
  ],
  "its share of a decomposition": [
    0.05,
    (observed) => {
      const parts = decomposeByCause(decrementOf(observed, 1990), decrementOf(observed, 2012)).map(
        ({ contributions }) => sum(contributions),
      );
      return parts[0] / sum(parts);
    },
  ],
  "a cohort's life expectancy": [
    0.02,
    (observed) => e65(cohortLifeTable(observed, { birthYear: 1912, fromAge: 65 }, conventions)),
  ],
  "the recommended forecast": [0.01, (observed) => expectancies(makeForecast(observed, { to: 2060 }), [2060])[0]],
  "the width of its interval": [
    0.25,
    (observed) => {
      const [{ lower: low, upper }] = intervals(makeForecast(observed, { to: 2060, paths: 1000 }), [2060]);
      return upper - low;
    },
  ],
  "a forecast by CBD": [
    0.05,
    (observed) =>
      expectancies(
        makeForecast(observed, { to: 2060, models: [{ family: "CBD", ages: { from: 60, to: 89 } }] }),
        [2060],
        65,
      )[0],
  ],
};

describe.each(Object.entries(GROUPINGS))("Denmark in groups of %s", (_, ages) => {
  const grouped = regrouped(denmark(), ages);

  test.each(Object.entries(ANALYSES))("%s is that of single ages", (_name, [tolerance, analyse]) => {
    for (const sex of SEXES) {
      expectRelative(
        analyse(new ObservedMortality(grouped, sex)),
        analyse(new ObservedMortality(denmark(), sex)),
        tolerance,
        sex,
      );
    }
  });

  test("Lee-Carter, which keeps the data's ages, warns that its forecast depends on them", () => {
    const codesOn = (data) =>
      codesOf(
        makeForecast(new ObservedMortality(data, "FEMALE"), { to: 2060, models: [{ family: "LEE_CARTER" }] }).warnings,
      );
    expect(codesOn(grouped)).toContain("OPEN_RATE_MODELLED");
    expect(codesOn(denmark())).not.toContain("OPEN_RATE_MODELLED");
  });
});

test.each([75, 80, 85])(
  "cut at %i+, the correction for growth removes over half of the error that 1 / M makes in e0",
  (openAge) => {
    for (const sex of SEXES) {
      const [single, cut] = [denmark(), regrouped(denmark(), agesTo(openAge, 1))].map(
        (data) => new ObservedMortality(data, sex),
      );
      const errorBy = (closure) =>
        mean(
          single.years.map((year) =>
            Math.abs(
              cut.lifeTable(year, { ...conventions, closure }).ex[0] - single.lifeTable(year, conventions).ex[0],
            ),
          ),
        );
      expect(errorBy("AUTOMATIC"), sex).toBeLessThan(errorBy("CONSTANT_RATE") / 2);
    }
  },
);

test("completing a table leaves every life expectancy on the data's ages as the first edition had it", () => {
  const observed = new ObservedMortality(regrouped(denmark(), agesTo(75)), "FEMALE");
  const [first, current] = [storedConventions({}), conventions].map((each) =>
    onDataAges(observed.lifeTable(2012, each)),
  );
  expect(current.ex).toEqual(first.ex);
  for (const column of ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx"])
    expectRelative(current[column], first[column], 1e-10, column);
});

test("Hyndman-Ullah's limits for Danish women in 2060 are within 1% of the width of those from every path's own table", () => {
  const forecast = makeForecast(new ObservedMortality(denmark(), "FEMALE"), {
    to: 2060,
    models: [{ family: "HYNDMAN_ULLAH" }],
  });
  const { values, exactAt } = forecast.simulate(2060, conventions, e65);
  const exact = sampleInterval(
    values.map((_, path) => exactAt(path)),
    0.95,
  );
  const [{ lower: low, upper }] = intervals(forecast, [2060], 65);
  expectWithin([low, upper], [exact.lower, exact.upper], (exact.upper - exact.lower) / 100);
});

test.each([
  ["a cut at old ages, where the gain hardly varies", undefined, { factor: 0.9, ages: { from: 65 } }],
  ["a rise under Hyndman-Ullah, where the loss is skewed", [{ family: "HYNDMAN_ULLAH" }], { factor: 1.2 }],
])(
  "the limits of a difference are within a hundredth of the width of those from every path's tables: %s",
  (_, models, scale) => {
    const forecast = makeForecast(new ObservedMortality(denmark(), "FEMALE"), { to: 2052, models });
    const adjusted = withAdjustments(forecast, [{ scale: { ...scale, years: { from: 2013 } } }]);
    const [own, other] = [adjusted, forecast].map((side) => side.simulate(2052, conventions, e65));
    const { lower, upper } = sampleInterval(
      own.values.map((_value, path) => own.exactAt(path) - other.exactAt(path)),
      0.95,
    );
    const [[{ figures }]] = answerQuestions(
      [adjusted, forecast].map((mortality) => ({ mortality, conventions })),
      [{ side: 0, baseline: 1, statistic: { kind: "INTERVAL", level: 0.95 } }],
      { kind: "LIFE_EXPECTANCY", age: 65, basis: "PERIOD" },
      [2052],
    );
    expectWithin(figures, [lower, upper], (upper - lower) / 100);
  },
);

test("a forecast whose life expectancy falls and recovers says so at every horizon after the fall", () => {
  const grid = { ages: [60, 70], end: null };
  const logRatesIn = (year) =>
    [-4, -3].map((logRate) => logRate + 0.02 * (year < 2040 ? year - 2030 : 2060 - year - 10));
  const codesTo = (to) => fallWarnings(grid, sequence(2030, to), logRatesIn).map(({ code }) => code);
  expect([2035, 2050, 2080].map(codesTo)).toEqual(Array(3).fill(["LIFE_EXPECTANCY_FALLS"]));
});

test("a regression that has no finite solution throws, and does not return zeros", () => {
  expect(() => regress([[1, NaN]], [1, 2])).toThrow("not finite");
  expectWithin(regress([[1, 2]], [2, 4]), [2], 1e-9);
});
