import poisson from "@stdlib/random-base-poisson";
import { expect, test } from "vitest";
import { attempt, Problem } from "../../../src/common/problem.js";
import { scheduleFromCounts, scheduleFromRates } from "../../../src/demography/core/schedule.js";
import { fitLaw } from "../../../src/demography/laws/fit.js";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { tableFromInput } from "../../../src/demography/life-table/from-input.js";
import { tableFromLaw } from "../../../src/demography/life-table/from-law.js";
import { tableFromSchedule } from "../../../src/demography/life-table/from-schedule.js";
import { samplingInterval } from "../../../src/demography/life-table/sampling-error.js";
import { mean, sequence } from "../../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../../support/numbers.js";

const SINGLE = sequence(0, 110);
const ABRIDGED = [0, 1, ...sequence(5, 90, 5)];
const mx = SINGLE.map((age) => (age === 0 ? 0.005 : 0.0003 + 1 / (1 + Math.exp(-0.11 * (age - 105)))));
const truth = tableFromInput({ ages: SINGLE, mx });

/** The counts of many stationary towns that all have the true rates. */
function townCounts(people, ages) {
  const draw = poisson.factory({ seed: 1662 });
  const shown = tableFromInput({ ages: SINGLE, mx, options: { ages } });
  const exposure = shown.Lx.map((years) => Math.round((people * years) / shown.Tx[0]));
  const deaths = () => exposure.map((years, i) => (years > 0 ? draw(years * shown.mx[i]) : 0));
  return sequence(1, 600).map(() => ({ ages, exposure, deaths: deaths() }));
}

const towns = (people, ages) => townCounts(people, ages).map(tableFromInput);

test.each([
  ["single ages", SINGLE, {}],
  ["groups", ABRIDGED, {}],
  ["groups to 75+", ABRIDGED.slice(0, -3), {}],
  ["four wide groups", [0, 15, 45, 65], {}],
  ["single ages pooled at 85", SINGLE, { openAge: 85 }],
  ["groups at a constant rate", ABRIDGED, { closure: "CONSTANT_RATE" }],
])("in %s, a village of 250 gets a human life expectancy with a warning, or a refusal", (_, ages, options) => {
  const results = townCounts(250, ages).map((counts) => attempt(() => tableFromInput({ ...counts, options })));
  const tables = results.filter((result) => !(result instanceof Problem));
  const refusals = results.filter((result) => result instanceof Problem).map(({ code }) => code);
  expect(new Set(refusals)).toEqual(new Set(["NO_DEATHS", "TOO_FEW_DEATHS"]));
  expect(tables.length).toBeGreaterThan(results.length / 2);
  expect(Math.max(...tables.map(({ ex }) => ex[0]))).toBeLessThan(100);
  expect(Math.max(...tables.map((table) => samplingInterval(table, 0, 0.95).upper))).toBeLessThanOrEqual(100);
  expect(tables.every(({ warnings }) => codesOf(warnings).includes("FEW_DEATHS"))).toBe(true);
});

test("a village in which only a young person died is refused, and told the way out", () => {
  const counts = { ages: [0, 20, 40, 60, 80], deaths: [0, 1, 0, 0, 0], exposure: [120, 130, 130, 100, 20] };
  expect(() => tableFromInput(counts)).toThrow(/Too few old people died.*poolYears/);
});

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

test("a rate too low for its age is warned of without counts too", () => {
  const table = tableFromInput({ ages: [100, 105], mx: [0.4, 0.1] });
  expect(codesOf(table.warnings)).toEqual(["OLD_AGE_RATES_IMPLAUSIBLE"]);
});

test("least squares leaves out the erratic rates from 100 on, unless they are asked for", () => {
  const schedule = scheduleFromRates({ ages: SINGLE, end: null }, mx.with(108, 3));
  expectWithin(fitLaw(schedule, { law: "KANNISTO_MAKEHAM" }).fitted, mx.slice(60, 100), 1e-6);
  const { ages, warnings } = fitLaw(schedule, { law: "KANNISTO", ages: { from: 60 } });
  expect(ages).toContain(108);
  expect(codesOf(warnings)).toContain("ERRATIC_AGES_FITTED");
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

test.each([
  ["single ages", SINGLE.slice(0, 96)],
  ["groups", ABRIDGED],
])("in %s, a village's rates without their counts give no absurd life expectancy either", (_, ages) => {
  const results = townCounts(500, ages).map(({ deaths, exposure }) =>
    attempt(() => tableFromInput({ ages, mx: deaths.map((count, i) => count / (exposure[i] || 1)) })),
  );
  const expectancies = results.flatMap((result) => (result instanceof Problem ? [] : [result.ex[0]]));
  expect(expectancies.length).toBeGreaterThan(0.9 * results.length);
  expect(Math.max(...expectancies)).toBeLessThan(105);
});

test("a law that a few deaths leave flat warns of them, and its table of what follows", () => {
  const counts = { deaths: [2, 1, 0, 0], exposure: [100, 90, 70, 40] };
  const fit = fitLaw(scheduleFromCounts({ ages: [60, 65, 70, 75], end: 80 }, counts), { law: "GOMPERTZ" });
  const { warnings } = tableFromLaw(fit, "MALE", DEFAULT_CONVENTIONS);
  expect(codesOf(warnings)).toEqual(["FEW_DEATHS", "PARAMETER_AT_BOUND", "OLD_AGE_RATES_IMPLAUSIBLE"]);
});

test("one probability at every age goes on in the open interval", () => {
  const ages = sequence(1, 100);
  expectWithin(tableFromInput({ ages, qx: ages.map(() => 0.02) }).ex[0], 1 / 0.02 - 0.5, 1e-9);
});
