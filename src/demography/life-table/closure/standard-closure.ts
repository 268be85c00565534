import { sum } from "../../../numerics/arrays.js";
import { widthAt } from "../../core/ages.js";
import type { Schedule } from "../../core/schedule.js";
import { crudeRateFrom, levelWhere, standardCurveRate } from "../standard-curve.js";
import type { CompleteRates } from "../table.js";
import { extendAlong, weightsFrom, withCurve } from "./old-age-curve.js";
import { endOfClosedRates, LOWEST_POOLED_AGE } from "./pooling.js";

/** From this age on, rates keep close to the standard curve. */
const FIRST_AGE = 50;
/** The level is set by the ages from this many years before the curve, and by younger ones until they hold enough deaths. */
const SHORTEST_SPAN = 5;
const ENOUGH_DEATHS = 100;

interface Levelled {
  readonly level: number;
  /** What the level rests on, for the description. */
  readonly basis: string;
}

/** Replaces the rates from `fromAge` on with the standard curve, out to 110+. Null where no level fits. */
export function extendByStandardCurve(schedule: Schedule, fromAge: number): CompleteRates | null {
  const fit = levelOf(schedule, fromAge);
  if (!fit) return null;
  const description = `Rates from age ${fromAge} follow ${fit.basis}.`;
  const rates = extendAlong(schedule, fromAge, (age) => standardCurveRate(fit.level, fromAge, age - 0.5), description);
  return { ...rates, closure: { ...rates.closure, isStandard: true } };
}

/** Closes a very small population's table with an open rate from the standard curve. Null where no level fits. */
export function closeByStandardCurve(schedule: Schedule): CompleteRates | null {
  const highest = Math.min(LOWEST_POOLED_AGE, endOfClosedRates(schedule));
  const fromAge = schedule.ages.findLast((age) => age <= highest) ?? 0;
  const fit = levelOf(schedule, fromAge);
  if (!fit) return null;
  const description = `Too few died at ${fromAge}+ to give a rate, so it comes from ${fit.basis}.`;
  const closure = { method: "KANNISTO", fromAge, description, isStandard: true } as const;
  return {
    ...withCurve(schedule, [fromAge], [crudeRateFrom(fit.level, fromAge)], closure),
    warnings: [{ code: "OPEN_RATE_ESTIMATED", message: description }],
  };
}

/** The level at which the standard curve gives as many deaths at the oldest ages as there were. */
function levelOf(schedule: Schedule, fromAge: number): Levelled | null {
  if (fromAge < FIRST_AGE) return null;
  const { ages, mx } = schedule;
  const first = firstCell(schedule, fromAge);
  const weights = weightsFrom(schedule, first);
  const cells = weights.flatMap((weight, k) => (weight > 0 ? [{ i: first + k, weight }] : []));
  const rateOf = (level: number, i: number): number => {
    const width = widthAt(schedule, i);
    if (width !== null) return standardCurveRate(level, fromAge, ages[i] + (width - 1) / 2);
    const entering = standardCurveRate(level, fromAge, ages[i]);
    return crudeRateFrom(Math.log(entering / (1 - entering)), ages[i]);
  };
  const deaths = sum(cells.map(({ i, weight }) => weight * mx[i]));
  const expected = (level: number): number => sum(cells.map(({ i, weight }) => weight * rateOf(level, i)));
  const level = deaths > 0 ? levelWhere(expected, deaths) : null;
  const basis = `the standard Kannisto curve of old age, at the level of the known rates from age ${ages[first]} on`;
  return level === null ? null : { level, basis };
}

function firstCell({ ages, mx, counts }: Schedule, fromAge: number): number {
  let [first, deaths] = [ages.length, 0];
  const isEnough = (): boolean =>
    ages[first] <= fromAge - SHORTEST_SPAN && (counts ? deaths >= ENOUGH_DEATHS : deaths > 0);
  while (ages[first - 1] >= FIRST_AGE && !isEnough()) {
    first--;
    if (mx[first] > 0) deaths += counts?.deaths[first] ?? 1;
  }
  return first;
}
