import poisson from "@stdlib/random-base-poisson";
import { expect, test } from "vitest";
import { fitLaw } from "../../../src/demography/laws/fit.js";
import { samplingInterval } from "../../../src/demography/life-expectancy.js";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { tableFromInput } from "../../../src/demography/life-table/from-input.js";
import { tableFromSchedule } from "../../../src/demography/life-table/from-schedule.js";
import { scheduleFromCounts, scheduleFromRates } from "../../../src/demography/schedule.js";
import { mean, sequence } from "../../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../../support/numbers.js";

const SINGLE = sequence(0, 110);
const ABRIDGED = [0, 1, ...sequence(5, 90, 5)];
const mx = SINGLE.map((age) => (age === 0 ? 0.005 : 0.0003 + 1 / (1 + Math.exp(-0.11 * (age - 105)))));
const truth = tableFromInput({ ages: SINGLE, mx });

/** Tables of many stationary towns that all have the true rates. */
function towns(people, ages) {
  const draw = poisson.factory({ seed: 1662 });
  const shown = tableFromInput({ ages: SINGLE, mx, options: { ages } });
  const exposure = shown.Lx.map((years) => Math.round((people * years) / shown.Tx[0]));
  return sequence(1, 600).map(() =>
    tableFromInput({ ages, exposure, deaths: exposure.map((years, i) => (years > 0 ? draw(years * shown.mx[i]) : 0)) }),
  );
}

test.each([
  ["single ages", SINGLE],
  ["groups", ABRIDGED],
])("in %s, towns of 5,000 average within half a year of the truth, and none is absurd", (_, ages) => {
  const expectancies = towns(5000, ages).map((table) => table.ex[0]);
  expectWithin(mean(expectancies), truth.ex[0], 0.5);
  expectWithin([Math.min(...expectancies), Math.max(...expectancies)], [truth.ex[0], truth.ex[0]], 8);
});

test.each([
  ["single ages", SINGLE],
  ["groups", ABRIDGED],
])("in %s, Chiang's interval covers the truth about 95 times in 100", (_, ages) => {
  const intervals = towns(50_000, ages).map((table) => samplingInterval(table, 0, 0.95));
  expectWithin(
    mean(intervals.map(({ lower, upper }) => Number(lower < truth.ex[0] && truth.ex[0] < upper))),
    0.95,
    0.03,
  );
});

test("a village whose oldest did not die that year takes its old ages from the usual curve", () => {
  const input = { ages: [50, 60, 70, 80, 85], deaths: [1, 2, 0, 0, 0], exposure: [60, 50, 35, 10, 8] };
  const table = tableFromInput(input);
  expect(table.ages).toEqual(input.ages);
  expect(codesOf(table.warnings)).toEqual(["FEW_DEATHS", "OPEN_RATE_ESTIMATED"]);
  // Three deaths are three quarters of what the true rates would give, so its old people live somewhat longer.
  expect(table.ex.at(-1) / truth.ex[85]).toBeGreaterThan(1);
  expect(table.ex.at(-1) / truth.ex[85]).toBeLessThan(1.5);
});

test("the crude rate of a growing population's open group gives back its true life expectancy", () => {
  const people = truth.Lx.map((years, age) => years * Math.exp(-0.04 * age)).slice(75);
  const crude = mean(people.map((count, i) => count * mx[75 + i])) / mean(people);
  expect(1 / crude - truth.ex[75]).toBeGreaterThan(1);
  expectWithin(tableFromInput({ ages: [75], mx: [crude], openAgeGrowth: 0.04 }).ex[0], truth.ex[75], 0.03);
});

test("a rate too low for its age is warned of without counts too", () => {
  const table = tableFromInput({ ages: [100, 105], mx: [0.4, 0.1] });
  expect(codesOf(table.warnings)).toEqual(["OLD_AGE_RATES_IMPLAUSIBLE"]);
});

test("least squares leaves out the erratic rates from 100 on, unless they are asked for", () => {
  const schedule = scheduleFromRates({ ages: SINGLE, end: null }, mx.with(108, 3));
  expectWithin(fitLaw(schedule, { law: "KANNISTO_MAKEHAM" }).fitted, mx.slice(60, 100), 1e-6);
  expect(fitLaw(schedule, { law: "KANNISTO", ages: { from: 60 } }).ages).toContain(108);
});

test("one death among many very old people is pooled, not taken for a century of life", () => {
  const table = tableFromInput({ ages: [70, 75, 80, 85], deaths: [5, 8, 19, 1], exposure: [250, 200, 100, 100] });
  expect([table.ages.at(-1), table.ex.at(-1)]).toEqual([80, 10]);
  expect(codesOf(table.warnings)).toEqual(expect.arrayContaining(["AGES_POOLED", "FEW_DEATHS"]));
});

test("old-age rates too low for any population are kept, with a warning", () => {
  const table = tableFromInput({ ages: [80, 85], deaths: [500, 100], exposure: [10_000, 5000] });
  expect(table.ex[1]).toBe(50);
  expect(codesOf(table.warnings)).toContain("OLD_AGE_RATES_IMPLAUSIBLE");
});

test("rates that are missing from 75 on are extended, not held at the rate of 74", () => {
  const schedule = scheduleFromRates(
    { ages: sequence(0, 90), end: null },
    sequence(0, 90).map((age) => (age < 75 ? mx[age] : NaN)),
  );
  const table = tableFromSchedule(schedule, DEFAULT_CONVENTIONS, { sex: "TOTAL", source: "" });
  expectWithin(table.ex[0], truth.ex[0], 0.2);
  expect(codesOf(table.warnings)).toEqual(["OLD_AGES_EXTRAPOLATED"]);
});

test("deaths that go on beyond the last known population are not taken for a full table", () => {
  const counts = { deaths: truth.dx, exposure: truth.Lx.map((years, age) => (age < 85 ? years : NaN)) };
  const schedule = scheduleFromCounts({ ages: SINGLE, end: null }, counts);
  const table = tableFromSchedule(schedule, DEFAULT_CONVENTIONS, { sex: "TOTAL", source: "" });
  expect(codesOf(table.warnings)).toEqual(["OLD_AGES_EXTRAPOLATED"]);
});

test("a first group that spans most of life is not taken for infants", () => {
  const { ages, mx: rates } = tableFromInput({ ages: SINGLE, mx, options: { ages: [0, 65] } });
  expectWithin(tableFromInput({ ages, mx: rates }).ex[0], truth.ex[0], 1);
});
