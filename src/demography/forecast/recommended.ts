import { attempt, Problem, type Warning } from "../../common/problem.js";
import { describeRuns } from "../../common/range.js";
import { last, sum } from "../../numerics/arrays.js";
import { type AgeGrid, commonGrid, describeAges, sameGrid, sliceGrid, widthAt } from "../core/ages.js";
import { regroup } from "../core/schedule.js";
import { HIGH_OPEN_AGE } from "../life-table/closure/open-interval.js";
import { FIRST_MODERN_YEAR } from "../models/default-cells.js";
import { regroupedWarnings } from "../models/fit.js";
import { gridOf } from "../models/grid.js";
import type { JumpOff, ResolvedModelSpec } from "../models/model.js";
import { incompleteYear } from "../models/outlier-years.js";
import type { ModelFamily } from "../models/registry.js";
import { resolveModel, yearsWithRates } from "../models/spec.js";
import { type Surface, surfaceOf } from "../models/surface.js";
import type { ObservedMortality } from "../observed/observed.js";

export const RECOMMENDED_FAMILY: ModelFamily = "CONVERGENCE";
const LONGEST_PERIOD = 50;
/** With this many recent years, older ones in another pattern of decline or on coarser ages are left out. */
const ENOUGH_YEARS = 10;
/** Above this age, one with fewer deaths in the last ten years is left to the life table's curve. */
const SPARSE = { aboveAge: 85, deaths: 30, years: 10 };

export interface Recommendation {
  readonly models: ResolvedModelSpec[];
  readonly jumpOff: JumpOff;
  readonly description: string;
  readonly warnings: Warning[];
}

/** The method for a caller who names no model: it chooses the years and ages to fit `CONVERGENCE` to. */
export function recommend(known: ObservedMortality): Recommendation {
  const withRates = yearsWithRates(known);
  const period = fittingPeriod(known, withRates);
  const whole = resolveModel(known, {
    family: RECOMMENDED_FAMILY,
    years: { from: period[0], to: last(period) },
    completesAges: true,
  });
  const all = surfaceOf(known, whole);
  const incomplete = incompleteYear(all);
  const surface = incomplete === null ? all : surfaceOf(known, { ...whole, years: whole.years.slice(0, -1) });
  const model = { ...whole, grid: usableAges(surface), years: surface.years };
  return {
    models: [model],
    jumpOff: "FITTED",
    description: describe(model),
    warnings: [...regroupedWarnings(withRates.filter((year) => year > last(period))), ...warningsOf(model, incomplete)],
  };
}

function fittingPeriod(known: ObservedMortality, all: readonly number[]): number[] {
  const newest = known.period(last(all)).schedule;
  const fullGrid = gridOf([newest]);
  const isOn = (grid: AgeGrid | null, year: number): boolean => {
    const { schedule } = known.period(year);
    const shared = grid && commonGrid([schedule, grid]);
    return shared !== null && sameGrid(shared, grid ?? shared) && regroup(schedule, shared) !== null;
  };
  const since = (years: readonly number[], isUsable: (year: number) => boolean, fewest: number): number[] => {
    const kept = years.slice(years.findLastIndex((year) => !isUsable(year)) + 1);
    return kept.length >= fewest ? kept : [...years];
  };
  const recent = since(all, (year) => year > last(all) - LONGEST_PERIOD, 2);
  const modern = since(recent, (year) => year >= FIRST_MODERN_YEAR, ENOUGH_YEARS);
  // Rates cannot be added up into wider groups, so without counts any two years on the newest ages will do.
  const period = since(modern, (year) => isOn(fullGrid, year), newest.counts ? ENOUGH_YEARS : 2);
  // A last year of rates on ages of its own has no other to show a trend with.
  const isAlone = !newest.counts && all.length > 2 && !canShareAges(known, period);
  return isAlone ? fittingPeriod(known, all.slice(0, -1)) : period;
}

function canShareAges(known: ObservedMortality, years: readonly number[]): boolean {
  const schedules = years.map((year) => known.period(year).schedule);
  const grid = attempt(() => gridOf(schedules));
  return !(grid instanceof Problem) && schedules.every((schedule) => regroup(schedule, grid) !== null);
}

/**
 * The ages to fit: from the first that has rates until they grow sparse, or until an open group so high that a curve
 * does better.
 */
function usableAges({ grid, years, mx, counts }: Surface): AgeGrid {
  const lately = (cells: Float64Array, x: number): number[] =>
    Array.from(cells.subarray(x * years.length, (x + 1) * years.length)).slice(-SPARSE.years);
  const hasRates = grid.ages.map((_, x) => lately(mx, x).some((rate) => rate >= 0));
  const first = Math.max(0, hasRates.indexOf(true));
  const cut = grid.ages.findIndex((age, x) => {
    if (x > hasRates.lastIndexOf(true)) return true;
    if (age <= SPARSE.aboveAge || x < first + 5) return false;
    if (widthAt(grid, x) === null) return age >= HIGH_OPEN_AGE && widthAt(grid, x - 1) === 1;
    const isSparse = counts ? sum(lately(counts.deaths, x)) < SPARSE.deaths : !lately(mx, x).every((rate) => rate > 0);
    return isSparse && widthAt(grid, x) === 1;
  });
  return sliceGrid(grid, first, cut > first ? cut : grid.ages.length);
}

function describe({ grid, years }: ResolvedModelSpec): string {
  return `The recommended method: convergence fitted to ages ${describeAges(grid)} in ${describeRuns(years)}. From the smoothed rates of ${last(years)}, each age's recent trend gives way to a standard one, and the rates close part of their gap to those of Western countries.`;
}

function warningsOf({ years }: ResolvedModelSpec, incomplete: number | null): Warning[] {
  const warnings: Warning[] = [];
  if (incomplete !== null) {
    const message = `${incomplete} has far fewer deaths than the years before it, as if some were not yet registered, and was left out of the fit.`;
    warnings.push({ code: "INCOMPLETE_YEAR", message });
  }
  if (last(years) - years[0] + 1 < ENOUGH_YEARS) {
    const message = `The years ${describeRuns(years)} say little about the trend, so the forecast leans on the improvement usual in other countries.`;
    warnings.push({ code: "SHORT_SERIES", message });
  }
  return warnings;
}
