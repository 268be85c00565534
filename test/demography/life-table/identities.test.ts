import fc from "fast-check";
import { expect, test } from "vitest";
import { attempt, Problem } from "../../../src/common/problem.js";
import { regroupCounts } from "../../../src/demography/core/regroup.js";
import { scheduleFromCounts } from "../../../src/demography/core/schedule.js";
import { annuityValue, insuranceValue } from "../../../src/demography/life-table/annuities.js";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { tableFromInput } from "../../../src/demography/life-table/from-input.js";
import { tableFromSchedule } from "../../../src/demography/life-table/from-schedule.js";
import { Lifespan } from "../../../src/demography/life-table/lifespan.js";
import { lifeExpectancyError } from "../../../src/demography/life-table/sampling-error.js";
import { last, sequence, sum } from "../../../src/numerics/arrays.js";
import { expectWithin } from "../../support/numbers.js";

const RUNS = { seed: 1662, numRuns: 400 };

const grids = fc.oneof(
  fc
    .uniqueArray(fc.integer({ min: 0, max: 115 }), { minLength: 1, maxLength: 30, size: "max" })
    .map((ages) => ages.toSorted((a, b) => a - b)),
  fc.integer({ min: 60, max: 110 }).map((open) => sequence(0, open)),
  fc.integer({ min: 60, max: 110 }).map((open) => [0, 1, ...sequence(5, open, 5)]),
);

/** Noisy counts of any size, with zeros; `holes` adds missing cells and ages where nobody lives. */
const countsOf = (holes) =>
  fc.tuple(grids, fc.constantFrom(5, 300, 1e5)).chain(([ages, size]) => {
    const noise = fc.array(fc.integer({ min: 0, max: 199 }), { minLength: ages.length, maxLength: ages.length });
    return noise.map((draws) => {
      const hole = (i, draw) =>
        holes && ((draws[i] === draw && i % 7 === 0) || (ages[i] > 80 && draws[i] % 10 === draw));
      const exposure = ages.map((_, i) => (hole(i, 7) ? 0 : size));
      const deaths = ages.map((age, i) =>
        hole(i, 3) ? NaN : Math.round((exposure[i] * draws[i] * (0.001 + 3e-5 * Math.exp(age / 10))) / 100),
      );
      return scheduleFromCounts({ ages, end: null }, { deaths, exposure });
    });
  });

const conventions = fc
  .record({
    a0: fc.constantFrom("ANDREEV_KINGKADE", "COALE_DEMENY"),
    ax: fc.constantFrom("GREVILLE", "MIDPOINT", "CONSTANT_HAZARD"),
    closure: fc.constantFrom("AUTOMATIC", "AUTOMATIC", "CONSTANT_RATE", "KANNISTO", "THREE_POINT_GOMPERTZ"),
    closureLaw: fc.constantFrom(...Array(9).fill(null), { law: "GOMPERTZ" }, { law: "PERKS" }, { law: "WEIBULL" }),
  })
  .map((chosen) => ({ ...DEFAULT_CONVENTIONS, ...chosen, radix: 1 }));

/** Checks every table that random counts give; those that they cannot must be refused with a Problem. */
function forAllTables(check) {
  let built = 0;
  const property = fc.property(countsOf(true), conventions, (schedule, chosen) => {
    const table = attempt(() => tableFromSchedule(schedule, chosen, { sex: "MALE", source: "" }));
    if (table instanceof Problem) return;
    built++;
    check(table);
  });
  fc.assert(property, RUNS);
  expect(built).toBeGreaterThan(RUNS.numRuns / 2);
}

test("the columns agree with one another, and stay within their ranges", () => {
  forAllTables(({ ages, mx, qx, ax, lx, dx, Lx, Tx, ex }) => {
    const widths = ages.map((age, i) => (ages[i + 1] ?? Infinity) - age);
    expect(
      ages.filter((_, i) => !(qx[i] >= 0 && qx[i] <= 1 && ax[i] >= 0 && ax[i] <= widths[i] && lx[i] >= 0)),
    ).toEqual([]);
    expectWithin(sum(dx), 1, 1e-12);
    expectWithin(
      dx,
      lx.map((alive, i) => alive - (lx[i + 1] ?? 0)),
      1e-12,
    );
    expectWithin(
      dx,
      Lx.map((years, i) => years * mx[i]),
      1e-9,
    );
    expectWithin(
      Tx,
      Lx.map((_, i) => sum(Lx.slice(i))),
      1e-9 * Tx[0],
    );
    expectWithin(
      Tx,
      ex.map((years, i) => years * lx[i]),
      1e-9 * Tx[0],
    );
  });
});

test("every measure is finite, and an insurance is 1 less the interest on an annuity", () => {
  forAllTables((table) => {
    const [age] = table.ages;
    const terms = { age, interest: 0.04 };
    expectWithin(insuranceValue(table, terms), 1 - (0.04 / 1.04) * annuityValue(table, terms), 1e-9);
    const { median, mode, gini, eDagger, entropy, theil, standardDeviation, interquartileRange } = new Lifespan(
      table,
      age,
    );
    const figures = [median, mode, gini, eDagger, entropy, theil, standardDeviation, interquartileRange];
    expect([...figures, lifeExpectancyError(table, age)?.error].filter((each) => !Number.isFinite(each ?? 0))).toEqual(
      [],
    );
  });
});

test("a table made from probabilities has those probabilities", () => {
  const property = fc.property(grids, fc.infiniteStream(fc.integer({ min: 1, max: 999 })), (ages, draws) => {
    fc.pre(ages.length > 1);
    const qx = ages.slice(1).map(() => draws.next().value / 1000);
    expectWithin(tableFromInput({ ages, qx: [...qx, 1] }).qx, [...qx, 1], 1e-12);
  });
  fc.assert(property, { ...RUNS, numRuns: 100 });
});

test("regrouping on any ages keeps every death and person-year", () => {
  const property = fc.property(countsOf(false), grids, (schedule, others) => {
    const ages = [schedule.ages[0], ...others.filter((age) => age > schedule.ages[0] && age <= last(schedule.ages))];
    const { counts } = regroupCounts(schedule, ages).schedule;
    for (const name of ["deaths", "exposure"]) {
      expect(Math.min(...counts[name])).toBeGreaterThanOrEqual(0);
      expectWithin(sum(counts[name]), sum(schedule.counts[name]), 1e-6);
    }
  });
  fc.assert(property, { ...RUNS, numRuns: 150 });
});
