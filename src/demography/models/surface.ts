import { distinctWarnings, Problem, type Warning } from "../../common/problem.js";
import type { AgeGrid } from "../core/ages.js";
import type { ObservedMortality } from "../observed/observed.js";
import type { ResolvedModelSpec } from "./model.js";
import { cellsOn } from "./year-cells.js";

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
  const byYear = years.map((year) => cellsOn(observed, year, grid));
  const schedules = byYear.map(({ schedule }) => schedule);
  schedules.forEach(({ mx: rates, counts: own }, t) => {
    setYear(mx, t, rates);
    if (!own) return;
    setYear(counts.deaths, t, own.deaths);
    setYear(counts.exposure, t, own.exposure);
  });
  clearMissing(counts, mx);
  const warnings = distinctWarnings(byYear.flatMap((cells) => cells.warnings));
  return { grid, years, mx, counts: schedules.every((schedule) => schedule.counts) ? counts : null, warnings };
}

function setYear(cells: Float64Array, t: number, byAge: readonly number[]): void {
  const years = cells.length / byAge.length;
  for (let x = 0, cell = t; x < byAge.length; x++, cell += years) cells[cell] = byAge[x];
}

function clearMissing({ deaths, exposure }: SurfaceCounts, mx: Float64Array): void {
  for (let cell = 0; cell < mx.length; cell++) {
    if (exposure[cell] > 0 && mx[cell] >= 0) continue;
    deaths[cell] = 0;
    exposure[cell] = 0;
  }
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
