import type { Warning } from "../../common/problem.js";
import { last, sum } from "../../numerics/arrays.js";
import { FEW_DEATHS } from "../core/schedule.js";
import { isImplausible, longestExpectancy, spansLife, tooFewDeaths } from "../life-table/plausibility.js";
import type { LifeTable } from "../life-table/table.js";

/** Warns where a reduction gives the open interval an implausible life expectancy, as its rate is taken as constant. */
export function openGainWarnings({ ages, ex, method }: LifeTable, left: number): Warning[] {
  if (method.closure.completedFrom !== undefined) return [];
  const [age, expectancy] = [last(ages), last(ex) / left];
  if (!(left > 0) || isImplausible(age, last(ex)) || !isImplausible(age, expectancy)) return [];
  const message = `The reduction takes life expectancy at ${age} to ${expectancy.toFixed(1)} years, as the ages end there and rates cannot go on rising. The gain is overstated; see openIntervalGain.`;
  return [{ code: "OPEN_GAIN_OVERSTATED", message }];
}

/** Refuses a reduced table that chance in the few deaths left has made absurd. */
export function checkEnoughLeft(before: LifeTable, after: LifeTable, remaining: readonly number[]): void {
  const longest = longestExpectancy(before.ages[0]);
  if (!before.deaths || !spansLife(before) || before.ex[0] > longest || after.ex[0] <= longest) return;
  if (sum(before.deaths.map((deaths, i) => (deaths || 0) * remaining[i])) < FEW_DEATHS) {
    throw tooFewDeaths("of the other causes ");
  }
}
