import { last, sequence, sum } from "../../numerics/arrays.js";
import { type AgeGrid, sumInto } from "../core/ages.js";
import type { Schedule } from "../core/schedule.js";
import { RISING_FROM } from "../life-table/closure/completion.js";
import { closeByHoriuchiCoale, HIGH_OPEN_AGE } from "../life-table/closure/open-interval.js";
import { crudeRateFrom, LAST_SINGLE_AGE, levelWhere, standardCurveRates } from "../life-table/standard-curve.js";

/** Stands in where an open interval's own rate fits no curve: a typical rate at age 75, and the rise of its logit. */
const TYPICAL = { age: 75, logit: -3.3, slope: 0.11 };

/** An open interval that is low enough to hide much of old age, and high enough for the standard curve. */
export function hasLowOpenAge({ ages, end }: AgeGrid): boolean {
  return end === null && last(ages) >= RISING_FROM.lowest && last(ages) < HIGH_OPEN_AGE;
}

/**
 * A schedule with its open interval split at the given older ages, along the standard curve. The parts are those of a
 * stable population, and add up to the interval's own deaths and exposure. The curve is not turned towards the year's
 * closed ages, whose noise would then pass for a trend of the oldest ones.
 */
export function splitOpenInterval(
  schedule: Schedule,
  bounds: readonly number[],
  measuredGrowth: number | null,
): Schedule {
  const { ages, mx, counts } = schedule;
  const openAge = last(ages);
  const growth = measuredGrowth !== null && closeByHoriuchiCoale(schedule, measuredGrowth) ? measuredGrowth : 0;
  const level =
    levelWhere((each) => crudeRateFrom(each, openAge, growth), last(mx)) ??
    TYPICAL.logit + TYPICAL.slope * (openAge - TYPICAL.age);
  const single = { ages: sequence(openAge, LAST_SINGLE_AGE), end: null };
  const parts = { ages: [openAge, ...bounds.filter((age) => age > openAge && age <= LAST_SINGLE_AGE)], end: null };
  const rates = standardCurveRates(level, openAge);
  const people = stableExposure(rates, growth);
  const [deaths, exposure] = [people.map((years, k) => years * rates[k]), people].map((values) =>
    sumInto(values, single, parts).map((value) => value / sum(values)),
  );
  const joined = (column: readonly number[], shares: readonly number[]): number[] => [
    ...column.slice(0, -1),
    ...shares.map((share) => share * last(column)),
  ];
  return {
    ages: [...ages.slice(0, -1), ...parts.ages],
    end: null,
    mx: joined(
      mx,
      deaths.map((share, k) => share / exposure[k]),
    ),
    counts: counts && { deaths: joined(counts.deaths, deaths), exposure: joined(counts.exposure, exposure) },
  };
}

/** Person-years at each single age for one entrant a year, with the last age open. */
function stableExposure(rates: readonly number[], growth: number): number[] {
  let entering = 1;
  return rates.map((rate, k) => {
    const lived = k === rates.length - 1 ? entering / rate : entering / (1 + rate / 2);
    entering = (entering - lived * rate) * Math.exp(-growth);
    return lived;
  });
}
