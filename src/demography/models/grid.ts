import { invalid } from "../../common/problem.js";
import { describeRange, inRange, type Range } from "../../common/range.js";
import { last, sequence } from "../../numerics/arrays.js";
import {
  type AgeGrid,
  addsUpTo,
  ageLabel,
  checkAges,
  commonGrid,
  describeAges,
  intervalHolding,
  sameGrid,
  sliceGrid,
} from "../core/ages.js";
import { regroup, type Schedule } from "../core/schedule.js";

/** Older ages have too few deaths for a trend of their own; tables extend the model's rates to them. */
const DEFAULT_OLDEST_AGE = 100;

/** Finer ages set a model's intervals if half of its years have them, or this many. */
const ENOUGH_FINE_YEARS = 10;
const WIDEST_COMPLETED_GROUP = 5;

/** Whether a year can be fitted on a grid: rates alone cannot be added up or split. */
export function canBeOn(schedule: Schedule, grid: AgeGrid): boolean {
  return schedule.counts !== null || (addsUpTo(schedule, grid) && regroup(schedule, grid) !== null);
}

/** The finest intervals that enough of the years have. A year in coarser ones is estimated on them, and sets nothing. */
export function finestGrid(schedules: readonly Schedule[]): AgeGrid | null {
  const common = commonGrid(schedules);
  const distinct = schedules.filter((grid, t) => schedules.findIndex((other) => sameGrid(other, grid)) === t);
  const enough = Math.min(ENOUGH_FINE_YEARS, schedules.length / 2);
  const supported = distinct.filter(
    (grid) => schedules.filter((schedule) => addsUpTo(schedule, grid) && canBeOn(schedule, grid)).length >= enough,
  );
  // Intervals above the ages that are fitted by default do not count.
  const detail = (grid: AgeGrid | null): number => grid?.ages.filter((age) => age <= DEFAULT_OLDEST_AGE).length ?? 0;
  const finest = supported.reduce<AgeGrid | null>((best, grid) => (detail(grid) > detail(best) ? grid : best), common);
  return finest && { ages: finest.ages, end: finest.end };
}

/** A grid whose low open interval gives way to closed ones, as wide as its last, up to the oldest age that is fitted. */
export function completedGrid({ ages }: AgeGrid): AgeGrid {
  const step = Math.min(WIDEST_COMPLETED_GROUP, last(ages) - (ages.at(-2) ?? 0));
  const added = sequence(last(ages), DEFAULT_OLDEST_AGE - 1, step);
  return { ages: [...ages.slice(0, -1), ...added], end: last(added) + step };
}

/** Wider intervals with the given lower bounds. None may split one of the data's, since a fit would take the parts for data. */
export function regroupedGrid(grid: AgeGrid, ages: readonly number[]): AgeGrid {
  checkAges(ages, "regroupAges");
  const odd = ages.findIndex((age) => !grid.ages.includes(age));
  if (odd < 0) return { ages, end: grid.end };
  const holding = intervalHolding(grid, ages[odd]);
  const fault = holding < 0 ? `covers ages ${describeAges(grid)}` : `has ${ageLabel(grid, holding)}`;
  const message = `No interval can start at ${ages[odd]}: the data ${fault}. A model can add age groups up, but not split them.`;
  throw invalid(message, "regroupAges", `${odd}`);
}

/** The intervals that the given grids share, within a range of ages. */
export function gridOf(schedules: readonly AgeGrid[], ages: Range = {}, openAge?: number): AgeGrid {
  const common = commonGrid(schedules);
  if (!common) throw invalid("These years share no age interval; fit a shorter period.", "years");
  const grid = openAge === undefined ? common : openedAt(common, openAge);
  const range = { from: ages.from, to: ages.to ?? openAge ?? Math.max(DEFAULT_OLDEST_AGE, (ages.from ?? 0) + 10) };
  const first = grid.ages.findIndex((age) => inRange(age, range));
  if (first < 0) {
    throw invalid(`No age interval starts in ${describeRange(ages)}; the data covers ${describeAges(grid)}.`, "ages");
  }
  return sliceGrid(grid, first, grid.ages.findLastIndex((age) => inRange(age, range)) + 1);
}

function openedAt(grid: AgeGrid, openAge: number): AgeGrid {
  const index = grid.ages.indexOf(openAge);
  if (index >= 0 && grid.end === null) return { ages: grid.ages.slice(0, index + 1), end: null };
  const fault = index < 0 ? `No age interval starts at ${openAge}` : "There is no open interval to pool ages into";
  throw invalid(`${fault}: the data covers ${describeAges(grid)}.`, "openAge");
}
