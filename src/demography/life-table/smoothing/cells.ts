import { last, sequence, sum } from "../../../numerics/arrays.js";
import { interpolateLinearly } from "../../../numerics/interpolation.js";
import { type AgeGrid, intervalHolding } from "../../core/ages.js";
import { addAtAge, type Cell, KNOTS } from "./offsets.js";
import type { Standard } from "./options.js";

/**
 * By open age, how much the group's crude rate varies with the ages of its people: the standard deviation of the log of
 * that rate times life expectancy, among 28 countries in 1990, 2000 and 2015.
 */
const OPEN_GROUP = { ages: [60, 75, 85, 90], errors: [0.1, 0.055, 0.03, 0.025] };

export interface CountsByAge extends AgeGrid {
  readonly values: readonly number[];
}

/**
 * An area's deaths beside those that the standard's rates would give its exposure. The exposure may be on finer ages
 * than the deaths. Groups with a missing count, or outside the standard's ages, are left out.
 */
export function cellsOf(deaths: CountsByAge, exposure: CountsByAge, standard: Standard): Cell[] {
  const { ages, mx, people } = standard;
  const cells = deaths.values.map((count, g) => ({
    end: deaths.ages[g + 1] ?? deaths.end,
    deaths: count,
    expected: 0,
    expectedDeviation: 0,
    weights: KNOTS.map(() => 0),
  }));
  exposure.ages.forEach((age, g) => {
    const cell = cells[intervalHolding(deaths, age)];
    if (!cell) return;
    const end = exposure.ages[g + 1] ?? exposure.end;
    const from = Math.min(age, last(ages)) - ages[0];
    if (from < 0) cell.expected = NaN;
    if (from < 0 || exposure.values[g] === 0) return;
    const members = sequence(from, Math.min(end ?? Infinity, last(ages) + 1) - 1 - ages[0]);
    if (members.length === 0) members.push(from);
    const share = exposure.values[g] / sum(members.map((x) => people[x]));
    const expected = share * sum(members.map((x) => people[x] * mx[x]));
    cell.expected += expected;
    if (end === null) cell.expectedDeviation = expected * interpolateLinearly(OPEN_GROUP.ages, OPEN_GROUP.errors, age);
    for (const x of members) {
      // Where rates are lastingly higher the open group is younger, so its crude rate rises less: Keyfitz's entropy.
      const part = end === null ? (expected * standard.yearsLost[x]) / standard.Tx[from] : share * people[x] * mx[x];
      addAtAge(cell.weights, ages[x], part);
    }
  });
  return cells
    .filter((cell) => cell.deaths >= 0 && cell.expected > 0)
    .map(({ expectedDeviation, ...cell }) => ({
      ...cell,
      expectedError: expectedDeviation / cell.expected,
      weights: cell.weights.map((weight) => weight / cell.expected),
    }));
}
