import { sum } from "../../../numerics/arrays.js";
import { widthAt } from "../../ages.js";
import type { Schedule } from "../../schedule.js";
import type { CompleteRates } from "../table.js";
import { crudeRateFrom, levelWhere, usualRate } from "../usual-curve.js";
import { withCurve } from "./old-age-curve.js";
import { endOfClosedRates, LOWEST_POOLED_AGE } from "./pooling.js";

/** From this age on, rates keep close to the usual curve. */
const FIRST_AGE = 50;

/**
 * For counts so small that no open interval has a credible rate of its own. Its life expectancy comes from the usual
 * curve, at the level that gives as many deaths from age 50 on as there were. Null where there were none.
 */
export function closeByUsualCurve(schedule: Schedule): CompleteRates | null {
  const { ages, mx, counts } = schedule;
  const fromAge = ages.findLast((age) => age <= Math.min(LOWEST_POOLED_AGE, endOfClosedRates(schedule)));
  if (!counts || fromAge === undefined || fromAge < FIRST_AGE) return null;

  const cells = ages.flatMap((age, i) => (age >= FIRST_AGE && mx[i] >= 0 ? [i] : []));
  const rateOf = (level: number, i: number): number => {
    const width = widthAt(schedule, i);
    if (width !== null) return usualRate(level, ages[i] + (width - 1) / 2 - fromAge);
    const first = usualRate(level, ages[i] - fromAge);
    return crudeRateFrom(Math.log(first / (1 - first)), ages[i]);
  };
  const deaths = sum(cells.map((i) => counts.deaths[i]));
  const level =
    deaths > 0 ? levelWhere((at) => sum(cells.map((i) => counts.exposure[i] * rateOf(at, i))), deaths) : null;
  if (level === null) return null;

  const description = `Too few died at ${fromAge}+ to give a rate, so it comes from a Kannisto curve of the usual slope, scaled to the deaths from age ${ages[cells[0]]} on.`;
  return {
    ...withCurve(schedule, [fromAge], [crudeRateFrom(level, fromAge)], { method: "KANNISTO", fromAge, description }),
    warnings: [{ code: "OPEN_RATE_ESTIMATED", message: description }],
  };
}
