import { sum } from "../../numerics/arrays.js";
import type { Schedule } from "../core/schedule.js";
import { OLD_AGE } from "../life-table/closure/pooling.js";
import { isImplausible } from "../life-table/plausibility.js";

/** With this many person-years in old age, no deaths at all is not credible: the lowest known rates give about ten. */
const YEARS_WITH_DEATHS = 300;

/** From here on true rates only rise. */
const ADULT_AGE = 40;

/** Published figures for the last ages that cannot be their rates count as missing, so the closure replaces them. */
export function withoutStrayRates(schedule: Schedule): Schedule {
  const from = schedule.counts ? falseZeros(schedule, schedule.counts.exposure) : collapsedRate(schedule);
  return from === null ? schedule : { ...schedule, mx: schedule.mx.map((rate, i) => (i < from ? rate : NaN)) };
}

/** The index from which zeros stand for blanks: the deaths end although many people live on. */
function falseZeros({ ages, mx }: Schedule, exposure: readonly number[]): number | null {
  const first = mx.findLastIndex((rate) => rate > 0) + 1;
  const years = sum(exposure.slice(first).map((each) => each || 0));
  return first > 0 && ages[first] >= OLD_AGE && years >= YEARS_WITH_DEATHS ? first : null;
}

/** The index of a last rate that rests on a person or two, and falls far below those before it. */
function collapsedRate({ ages, mx }: Schedule): number | null {
  const i = mx.findLastIndex((rate) => rate > 0);
  if (!isImplausible(ages[i], 1 / mx[i])) return null;
  return mx.some((rate, before) => ages[before] >= ADULT_AGE && before < i && rate > 2 * mx[i]) ? i : null;
}
