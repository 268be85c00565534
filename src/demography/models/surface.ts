import { distinctWarnings, invalid, Problem, type Warning } from "../../common/problem.js";
import { last } from "../../numerics/arrays.js";
import type { AgeGrid } from "../core/ages.js";
import { regroup, type Schedule } from "../core/schedule.js";
import { poolFrom } from "../life-table/closure/pooling.js";
import type { ObservedMortality } from "../observed/observed.js";
import type { ResolvedModelSpec } from "./model.js";

/** The cells that a model is fitted to, flat: age `x` of year `t` is at `x * years.length + t`. */
export interface Surface {
  readonly grid: AgeGrid;
  readonly years: readonly number[];
  /** NaN where missing. */
  readonly mx: Float64Array;
  /** Both are zero in a missing cell, which so carries no weight. */
  readonly counts: SurfaceCounts | null;
  readonly warnings: readonly Warning[];
}

export interface SurfaceCounts {
  readonly deaths: Float64Array;
  readonly exposure: Float64Array;
}

export function surfaceOf(
  observed: ObservedMortality,
  { grid, years }: Pick<ResolvedModelSpec, "grid" | "years">,
): Surface {
  const size = grid.ages.length * years.length;
  const mx = new Float64Array(size);
  const counts = { deaths: new Float64Array(size), exposure: new Float64Array(size) };
  const schedules = years.map((year) => scheduleOn(observed, year, grid));
  schedules.forEach((schedule, t) => {
    for (let x = 0, cell = t; x < grid.ages.length; x++, cell += years.length) {
      mx[cell] = schedule.mx[x];
      if (!schedule.counts || !(schedule.counts.exposure[x] > 0 && schedule.mx[x] >= 0)) continue;
      counts.deaths[cell] = schedule.counts.deaths[x];
      counts.exposure[cell] = schedule.counts.exposure[x];
    }
  });
  const warnings = distinctWarnings(years.flatMap((year) => observed.period(year).warnings));
  return { grid, years, mx, counts: schedules.every((schedule) => schedule.counts) ? counts : null, warnings };
}

export function scheduleOn(observed: ObservedMortality, year: number, grid: AgeGrid): Schedule {
  const whole = observed.period(year).schedule;
  // Pooling passes over the missing cells of the oldest ages, where adding up would make the whole group missing.
  const open = grid.end === null && whole.counts ? whole.ages.indexOf(last(grid.ages)) : -1;
  const schedule = regroup(open >= 0 && open < whole.ages.length - 1 ? poolFrom(whole, open) : whole, grid);
  if (schedule) return schedule;
  throw invalid(
    `${year} has other age groups than the other years, and rates cannot be added up without counts. Fit years that share their groups.`,
    "years",
  );
}

export function checkHasDeaths(deaths: Iterable<number>): void {
  for (const count of deaths) if (count > 0) return;
  throw new Problem("NO_DEATHS", "There are no deaths at these ages in these years.");
}

/** A cell that a fit cannot use has the weight zero. */
export function leftOutWarnings(weights: Float64Array): Warning[] {
  let missing = 0;
  for (let cell = 0; cell < weights.length; cell++) if (weights[cell] === 0) missing++;
  const message = `${missing} of ${weights.length} cells have no usable rate, and were left out.`;
  return missing > 0 ? [{ code: "CELLS_LEFT_OUT", message }] : [];
}
