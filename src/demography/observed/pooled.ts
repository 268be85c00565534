import { distinctWarnings, Problem } from "../../common/problem.js";
import { mean, sequence, sum } from "../../numerics/arrays.js";
import { sameGrid } from "../core/ages.js";
import type { Regrouped } from "../core/regroup.js";
import { addSchedules, scheduleFromRates } from "../core/schedule.js";
import type { Period } from "./period.js";

/** The calendar years behind a table: `poolYears` of them, ending in `year`. */
export function pooledYears(year: number, { poolYears }: { readonly poolYears: number }): number[] {
  return sequence(year - poolYears + 1, year);
}

/** Several years as one. Counts are added; rates without counts are averaged. */
export function poolPeriods(periods: readonly Period[]): Period {
  if (periods.length === 1) return periods[0];
  const births = sum(periods.map((period) => period.births ?? NaN));
  return { ...poolRates(periods), births: Number.isNaN(births) ? null : births };
}

function poolRates(periods: readonly Period[]): Regrouped {
  const schedules = periods.map((period) => period.schedule);
  const warnings = distinctWarnings(periods.flatMap((period) => period.warnings));
  const added = addSchedules(schedules);
  if (added) {
    const message = "The pooled years have different age groups, and were added up to those that they share.";
    const same = schedules.every((schedule) => sameGrid(schedule, added));
    return { schedule: added, warnings: same ? warnings : [...warnings, { code: "AGES_REGROUPED", message }] };
  }

  const [first] = schedules;
  if (!schedules.every((schedule) => sameGrid(schedule, first))) {
    throw new Problem("YEARS_NOT_POOLABLE", "The years have different age groups, and no counts to join them by.");
  }
  const mx = first.ages.map((_, i) => mean(schedules.map((schedule) => schedule.mx[i])));
  const message = "Some years have no counts, so the pooled rates are the plain mean of each year's.";
  return { schedule: scheduleFromRates(first, mx), warnings: [...warnings, { code: "RATES_AVERAGED", message }] };
}
