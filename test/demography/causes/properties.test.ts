import fc from "fast-check";
import { expect, test } from "vitest";
import { causeColumns } from "../../../src/demography/causes/columns.js";
import { causeCountsOf } from "../../../src/demography/causes/counts.js";
import { decomposeByAge, decomposeByCause } from "../../../src/demography/causes/decomposition.js";
import { DecrementTable } from "../../../src/demography/causes/decrement.js";
import { gainAt } from "../../../src/demography/causes/gains.js";
import { registrationOf } from "../../../src/demography/causes/registration.js";
import { tallyOf } from "../../../src/demography/causes/tally.js";
import { yearsLost } from "../../../src/demography/causes/years-lost.js";
import { tableFromInput } from "../../../src/demography/life-table/from-input.js";
import { sequence, sum } from "../../../src/numerics/arrays.js";
import { expectWithin } from "../../support/numbers.js";

const GRIDS = [[0, 1, ...sequence(5, 85, 5)], sequence(0, 90), [0, 15, 45, 65, 80], [0, 5, 10, 15, 20, 33, 50, 75]];
const unit = fc.integer({ min: 0, max: 1000 }).map((value) => value / 1000);
const values = (each) => fc.array(each, { minLength: 91, maxLength: 91 });

/** Noisy rates with zeros, and three causes that may come on another grid. Cause C always kills some of the oldest. */
const decrements = fc
  .record({
    ages: fc.constantFrom(...GRIDS),
    causeAges: fc.constantFrom(...GRIDS),
    noise: values(unit),
    deaths: fc.array(values(fc.oneof(fc.constant(0), fc.nat(500))), { minLength: 3, maxLength: 3 }),
  })
  .map(({ ages, causeAges, noise, deaths }) => {
    const mx = ages.map((age, i) => 2e-4 * Math.exp(0.08 * age) * (i === ages.length - 1 ? 1 : 2 * noise[i]));
    const table = tableFromInput({ ages, mx, options: { closure: "CONSTANT_RATE" } });
    const series = ["A", "B", "C"].map((cause, c) => ({
      cause,
      measure: "DEATHS",
      ages: causeAges,
      end: null,
      unknownAge: 0,
      values: causeAges.map((age, i) => deaths[c][i] + Number(cause === "C" && age >= 75)),
    }));
    const registration = registrationOf(2020, causeCountsOf(series, null), null, {});
    return new DecrementTable({ table, registration, tally: tallyOf(table, null) });
  });

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 4, numRuns: 300 });
const added = (columns) => columns[0].map((_, i) => sum(columns.map((column) => column[i])));

test("causes add up to all causes in every column, and in years of life lost", () => {
  check(decrements, (decrement) => {
    const { table, causes } = decrement;
    const columns = causes.map((cause) => causeColumns(decrement, cause, table));
    for (const name of ["mx", "qx", "dx", "lx"]) {
      expectWithin(added(columns.map((each) => each[name])), table[name], 1e-8, name);
    }
    const rules = { discountRate: 0.03, lostAges: { from: 15, to: 64 } };
    const lost = causes.map((cause) => yearsLost(decrement, cause, rules).years);
    expectWithin(added(lost), yearsLost(decrement, null, rules).years, 1e-6);
  });
});

test("no reduction gains exactly nothing, and a larger one never gains less", () => {
  check(decrements, unit, unit, (decrement, one, other) => {
    const tables = [0, Math.min(one, other), Math.max(one, other), 1].map((reduction) =>
      decrement.reduced(decrement.cause("A"), { reduction }),
    );
    for (const age of decrement.table.ages) {
      const gains = tables.map((each) => gainAt(each, age));
      expect(gains[0]).toBe(0);
      expect(gains.findIndex((gain, i) => i > 0 && !(gain >= gains[i - 1] - 1e-12))).toBe(-1);
    }
  });
});

test("a decomposition adds up by age and by cause, whatever the two grids", () => {
  check(decrements, decrements, fc.constantFrom("FORWARD", "SYMMETRIC"), (from, to, direction) => {
    const { contributions } = decomposeByAge(from.table, to.table, { direction });
    expectWithin(sum(contributions), to.table.ex[0] - from.table.ex[0], 1e-9);
    const byCause = decomposeByCause(from, to, { direction }).map((cause) => cause.contributions);
    expectWithin(added(byCause), contributions, 1e-9);
  });
});
