import { checkRange, inRange, type Range } from "../../common/range.js";
import { groupBy, mean } from "../../numerics/arrays.js";
import { widthAt } from "../core/ages.js";
import type { Schedule } from "../core/schedule.js";

export interface AgeingRate {
  readonly age: number;
  readonly rate: number;
}

/**
 * Horiuchi and Coale's k(x): the yearly rise of the log rate from the interval before, averaged over the
 * schedules that have both rates.
 */
export function ageingRates(schedules: readonly Schedule[], ages?: Range): AgeingRate[] {
  checkRange(ages, "ages");
  const all = schedules.flatMap(ratesOf).filter(({ age }) => inRange(age, ages));
  return [...groupBy(all, ({ age }) => age)]
    .map(([age, rates]) => ({ age, rate: mean(rates.map(({ rate }) => rate)) }))
    .sort((a, b) => a.age - b.age);
}

function ratesOf(schedule: Schedule): AgeingRate[] {
  const { ages, mx } = schedule;
  return ages.flatMap((age, i) => {
    const width = widthAt(schedule, i);
    if (i === 0 || width === null || !(mx[i] > 0 && mx[i - 1] > 0)) return [];
    return { age, rate: Math.log(mx[i] / mx[i - 1]) / ((age + width - ages[i - 1]) / 2) };
  });
}
