import { interpolateLinearly } from "../../numerics/interpolation.js";
import { type AgeGrid, widthAt } from "../core/ages.js";
import { usualRate } from "../core/usual-rates.js";

// Round figures for countries of low and middling mortality since 1950. They are a prior: the data moves away from them.
const IMPROVEMENT = { ages: [0, 15, 25, 75, 100, 115], rates: [0.03, 0.025, 0.02, 0.02, 0.005, 0.002] };
/** An open group's own rate falls more slowly than those within it, because its members come to be older. */
const OPEN_GROUP = { ages: [0, 65, 85, 100], responses: [0.15, 0.45, 0.7, 0.9], yearsLeft: [70, 17, 6, 2] };

/** The age that stands for each interval: its middle, or in the open one the usual age at death. */
export function middleAges(grid: AgeGrid): number[] {
  return grid.ages.map((age, x) => {
    const width = widthAt(grid, x);
    return age + (width === null ? interpolateLinearly(OPEN_GROUP.ages, OPEN_GROUP.yearsLeft, age) : width / 2);
  });
}

/** The usual yearly fall in the log death rate of each interval. */
export function standardImprovement(grid: AgeGrid): number[] {
  return middleAges(grid).map((age, x) => {
    const response = widthAt(grid, x) === null ? openGroupResponse(grid.ages[x]) : 1;
    return response * interpolateLinearly(IMPROVEMENT.ages, IMPROVEMENT.rates, age);
  });
}

/** Usual death rates, of which only the shape between neighbouring ages is used. */
export function standardRates(grid: AgeGrid): number[] {
  return middleAges(grid).map(usualRate);
}

/** The lasting change in an open group's log rate, for a unit change in those of all its ages. */
export function openGroupResponse(openAge: number): number {
  return interpolateLinearly(OPEN_GROUP.ages, OPEN_GROUP.responses, openAge);
}
