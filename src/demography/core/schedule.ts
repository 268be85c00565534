import type { Warning } from "../../common/problem.js";
import { sum } from "../../numerics/arrays.js";
import { type AgeGrid, commonGrid, sameGrid, sliceGrid, sumInto } from "./ages.js";

export interface Counts {
  readonly deaths: readonly number[];
  /** Person-years. */
  readonly exposure: readonly number[];
}

/** Death rates by age for one period, with the counts behind them where there are any. NaN marks a missing cell. */
export interface Schedule extends AgeGrid {
  readonly mx: readonly number[];
  readonly counts: Counts | null;
}

export function scheduleFromCounts({ ages, end }: AgeGrid, counts: Counts): Schedule {
  const mx = counts.deaths.map((deaths, i) => (counts.exposure[i] > 0 ? deaths / counts.exposure[i] : NaN));
  return { ages, end, mx, counts };
}

export function scheduleFromRates({ ages, end }: AgeGrid, mx: readonly number[]): Schedule {
  return { ages, end, mx, counts: null };
}

/** With fewer deaths, the standard error of life expectancy at birth is some two years or more. */
export const FEW_DEATHS = 40;

export const UNKNOWN_AGES_SPREAD: Warning = {
  code: "UNKNOWN_AGES_SPREAD",
  message: "Counts of unknown age were spread over the known ages.",
};

export const MODELLED_DATA: Warning = {
  code: "MODELLED_DATA",
  message: "These figures come from a model, not from registration.",
};

export function spreadProRata(counts: readonly number[], unknown: number): readonly number[] {
  const known = unknown > 0 ? sum(counts.map((count) => count || 0)) : 0;
  return known > 0 ? counts.map((count) => (count * (known + unknown)) / known) : counts;
}

export type PopulationMean = "ARITHMETIC" | "LOGARITHMIC";

/** Person-years between two counts a year apart. The logarithmic mean, of steady growth, has no value beside a zero. */
export function meanPopulation(start: number, end: number, mean: PopulationMean): number {
  const steady = mean === "LOGARITHMIC" && start > 0 && end > 0 && start !== end;
  return steady ? (end - start) / Math.log1p((end - start) / start) : (start + end) / 2;
}

/** The intervals from index `from` until before `to`. */
export function sliceSchedule(schedule: Schedule, from: number, to: number): Schedule {
  const { mx, counts } = schedule;
  return {
    ...sliceGrid(schedule, from, to),
    mx: mx.slice(from, to),
    counts: counts && { deaths: counts.deaths.slice(from, to), exposure: counts.exposure.slice(from, to) },
  };
}

/** The schedule on a coarser or shorter grid. Null when that would take adding up rates, which have no weights. */
export function regroup(schedule: Schedule, grid: AgeGrid): Schedule | null {
  if (sameGrid(schedule, grid)) return schedule;
  const from = schedule.ages.indexOf(grid.ages[0]);
  const slice = sliceSchedule(schedule, from, from + grid.ages.length);
  if (sameGrid(slice, grid)) return slice;
  return addSchedules([schedule], grid);
}

/** The counts of several schedules added up. Null when one has no counts, or they share no age interval. */
export function addSchedules(schedules: readonly Schedule[], grid = commonGrid(schedules)): Schedule | null {
  if (!grid) return null;
  const deaths = grid.ages.map(() => 0);
  const exposure = grid.ages.map(() => 0);
  for (const schedule of schedules) {
    const { counts } = schedule;
    if (!counts) return null;
    // Publishers leave deaths blank where nobody was alive.
    const known = counts.deaths.map((count, i) => (counts.exposure[i] === 0 && Number.isNaN(count) ? 0 : count));
    sumInto(known, schedule, grid).forEach((count, i) => {
      deaths[i] += count;
    });
    sumInto(counts.exposure, schedule, grid).forEach((count, i) => {
      exposure[i] += count;
    });
  }
  return scheduleFromCounts(grid, { deaths, exposure });
}
