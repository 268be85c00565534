import type { Mortality } from "../mortality.js";
import { invalid, within } from "../problem.js";
import { checkRange, describeRange, describeRuns, inRange, type Range } from "../range.js";

export interface Scale {
  readonly factor: number;
  readonly ages?: Range;
  /** Omitted: the base's own years, which for a forecast are the projected ones. */
  readonly years?: Range;
}

export interface Adjustment {
  readonly scale: Scale;
}

const FACTORS = { lowest: 1e-6, highest: 1e3 };
const MOST_ADJUSTMENTS = 50;

/** What a scenario multiplies the death rate of one year and age by, on the central path and on every other alike. */
export type RateFactor = (year: number, age: number) => number;

export function factorOf(adjustments: readonly Adjustment[], base: Mortality): RateFactor {
  return (year, age) =>
    adjustments.reduce(
      (factor, { scale }) =>
        covers(scale.years, year, base) && inRange(age, scale.ages) ? factor * scale.factor : factor,
      1,
    );
}

/** An open start means the base's first year, so `{ to: 2030 }` on a forecast leaves the past alone. */
function covers(years: Range | undefined, year: number, base: Mortality): boolean {
  return inRange(year, { from: years?.from ?? base.years[0], to: years?.to });
}

export function checkAdjustments(adjustments: readonly Adjustment[], base: Mortality): void {
  if (adjustments.length > MOST_ADJUSTMENTS) throw invalid(`A scenario takes at most ${MOST_ADJUSTMENTS} adjustments.`);
  adjustments.forEach(({ scale }, i) => {
    within([`${i}`, "scale"], () => checkScale(scale, base));
  });
}

function checkScale({ factor, ages, years }: Scale, base: Mortality): void {
  if (!(factor >= FACTORS.lowest && factor <= FACTORS.highest)) {
    throw invalid(`The factor is ${factor}; it must be from ${FACTORS.lowest} to ${FACTORS.highest}.`, "factor");
  }
  checkRange(ages, "ages");
  checkRange(years, "years");
  if (!base.allYears.some((year) => covers(years, year, base))) {
    throw invalid(
      `The years ${describeRange(years)} lie outside the scenario's, ${describeRuns(base.years)}.`,
      "years",
    );
  }
}
