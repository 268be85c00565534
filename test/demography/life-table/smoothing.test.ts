import { expect, test } from "vitest";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { healthyInterval } from "../../../src/demography/life-table/healthy.js";
import { samplingInterval } from "../../../src/demography/life-table/sampling-error.js";
import { errorOfSum, fitOffsets, KNOTS } from "../../../src/demography/life-table/smoothing/offsets.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { smoothingBasis } from "../../../src/demography/observed/smoothing-basis.js";
import { sequence } from "../../../src/numerics/arrays.js";
import { skewedInterval } from "../../../src/numerics/intervals.js";
import { findRoot } from "../../../src/numerics/roots.js";
import { codesOf, expectWithin } from "../../support/numbers.js";
import { agesTo, regrouped } from "../../support/regrouped.js";
import { denmark } from "../../support/simulated.js";
import { areaSampler, scoreAreas, withBasis } from "../../support/small-areas.js";

const weights = KNOTS.map((knot) => (knot === 80 ? 1 : 0));
/** The error of the log rate of one count, under a prior too wide to matter. */
const errorOf = (deaths, expectedError) =>
  errorOfSum(
    fitOffsets([{ end: null, deaths, expected: deaths, expectedError, weights }], { level: 1000, shape: 1 }),
    weights,
  );

test.each([5, 10, 100])("the limits of a rate from %i deaths are those of the likelihood ratio", (deaths) => {
  const beyond = (logRatio) => 2 * deaths * (Math.expm1(logRatio) - logRatio) - 3.841459;
  const { lower, upper } = skewedInterval(0, errorOf(deaths, 0), 0.95);
  expectWithin([lower, upper], [findRoot(beyond, -5, 0), findRoot(beyond, 0, 5)], 0.3 / deaths ** 1.5);
});

test("not knowing the ages within an open group adds its variance to that of the count", () => {
  expectWithin(errorOf(400, 0.12).error, Math.hypot(1 / 20, 0.12), 1e-6);
});

test.each([
  [1000, 4.28],
  [5000, 1.73],
  [25_000, 0.81],
])(
  "in Danish areas of %i people, e0 errs by less than %f years, and 93-97%% of its intervals hold",
  (people, limit) => {
    const whole = new ObservedMortality(denmark(), "MALE");
    const { sample } = areaSampler(1);
    const areas = sequence(1, 1500).map(() => sample(whole, 2010, { people }));
    const basis = smoothingBasis(whole, 2010, DEFAULT_CONVENTIONS);
    const { rmse, coverage, refused } = scoreAreas(withBasis(areas, 2010, basis), 2010);
    expect([refused, rmse < limit]).toEqual([0, true]);
    expectWithin(coverage, 0.95, 0.02);
  },
);

test.each([60, 65, 75, 85])("a copy of its parent that ends at %i+ has the parent's life expectancy", (openAge) => {
  const parent = new ObservedMortality(denmark(), "MALE");
  const area = new ObservedMortality(regrouped(denmark(), agesTo(openAge)), "MALE");
  const [{ conventions }] = withBasis([{ area }], 2010, smoothingBasis(parent, 2010, DEFAULT_CONVENTIONS));
  const { ex, warnings } = area.lifeTable(2010, conventions);
  expectWithin(ex[0], parent.lifeTable(2010, DEFAULT_CONVENTIONS).ex[0], 0.1);
  expect(codesOf(warnings).includes("LOW_OPEN_AGE")).toBe(openAge < 85);
});

test.each([30, 1000])(
  "where nobody of %i people is ill, healthy life expectancy has life expectancy's limits",
  (people) => {
    const whole = new ObservedMortality(denmark(), "MALE");
    const [{ area, conventions }] = withBasis(
      [areaSampler(1).sample(whole, 2010, { people })],
      2010,
      smoothingBasis(whole, 2010, DEFAULT_CONVENTIONS),
    );
    const table = area.lifeTable(2010, conventions);
    const healthy = healthyInterval(table, 0, { ages: [0], values: [0] }, 0.99);
    expectWithin(Object.values(healthy), Object.values(samplingInterval(table, 0, 0.99)), 1e-9);
  },
);
