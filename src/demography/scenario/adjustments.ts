import { type LifeTable, withRates } from "../life-table/table.js";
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

/** Adjustments work on finished tables, so that they reach the extended old ages and are not smoothed away. */
export function adjust(table: LifeTable, year: number, { scale }: Adjustment, base: Mortality): LifeTable {
  if (!covers(scale.years, year, base)) return table;
  return withRates(
    table,
    table.mx.map((rate, i) => (inRange(table.ages[i], scale.ages) ? rate * scale.factor : rate)),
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
