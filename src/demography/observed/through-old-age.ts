import { last } from "../../numerics/arrays.js";
import { widthAt } from "../core/ages.js";
import type { Regrouped } from "../core/regroup.js";
import { type Schedule, scheduleFromCounts, scheduleFromRates } from "../core/schedule.js";
import { closeByCurve } from "../life-table/closure/close.js";
import { endsFlat, RISING_FROM } from "../life-table/closure/completion.js";
import { stopsBeforeOldAge } from "../life-table/closure/short-table.js";
import { splitOpenInterval } from "./open-counts.js";

/**
 * A schedule that reaches the given age bounds and `oldestAge`, as its life table does: a low open interval is split, and
 * rates that stop in old age are extended. Its counts there are estimates.
 */
export function throughOldAge(
  schedule: Schedule,
  bounds: readonly number[],
  oldestAge: number,
  growth: () => number | null,
): Regrouped {
  const top = last(schedule.ages);
  if (
    schedule.end === null &&
    top >= RISING_FROM.lowest &&
    last(bounds) > top &&
    !endsFlat(schedule.mx) &&
    last(schedule.mx) >= 0
  ) {
    const message = `The data ends at ${top}+. That interval's deaths and exposure were split into older ages along the standard curve.`;
    return {
      schedule: splitOpenInterval(schedule, bounds, growth()),
      warnings: [{ code: "OPEN_INTERVAL_SPLIT", message }],
    };
  }
  const { end, counts } = schedule;
  const isShort = end !== null && end <= oldestAge && !schedule.mx.some(Number.isNaN) && !stopsBeforeOldAge(schedule);
  const rates = isShort ? closeByCurve(schedule, end) : null;
  if (!rates) return { schedule, warnings: [] };
  const extended = scheduleFromRates({ ages: rates.ages, end: null }, rates.mx);
  if (!counts) return { schedule: extended, warnings: rates.warnings };
  // The older ages are peopled as if by the survivors of the last known one.
  const stationary = stationaryExposure(extended);
  const scale = last(counts.exposure) / stationary[schedule.ages.length - 1];
  const exposure = stationary.map((years, i) => counts.exposure[i] ?? scale * years);
  const deaths = exposure.map((years, i) => counts.deaths[i] ?? years * rates.mx[i]);
  return { schedule: scheduleFromCounts(extended, { deaths, exposure }), warnings: rates.warnings };
}

/** Rates alone with the counts of the stationary population that they would produce, by which they can be added up. */
export function withStationaryCounts(schedule: Schedule): Schedule {
  const exposure = stationaryExposure(schedule);
  return scheduleFromCounts(schedule, { exposure, deaths: exposure.map((years, i) => years * schedule.mx[i]) });
}

/** The person-years of one entrant in each interval, under constant hazards. */
function stationaryExposure(schedule: Schedule): number[] {
  let alive = 1;
  return schedule.mx.map((rate, i) => {
    if (!(rate >= 0)) return 0;
    const width = widthAt(schedule, i);
    const entering = alive;
    alive *= Math.exp(-(width ?? 1) * rate);
    if (rate === 0) return entering * (width ?? 1);
    return (width === null ? entering : entering - alive) / rate;
  });
}
