import { invalid } from "../../common/problem.js";
import { last } from "../../numerics/arrays.js";

export const HIGHEST_AGE = 150;

/** Adjoining age intervals. */
export interface AgeGrid {
  /** Lower bounds, ascending. */
  readonly ages: readonly number[];
  /** The exact age at which the last interval ends; null when it is open. */
  readonly end: number | null;
}

/** The width of an interval in years; null for the open one. */
export function widthAt({ ages, end }: AgeGrid, index: number): number | null {
  if (index < ages.length - 1) return ages[index + 1] - ages[index];
  return end === null ? null : end - ages[index];
}

/** "0", "1-4" or "85+". */
export function ageLabel(grid: AgeGrid, index: number): string {
  const age = grid.ages[index];
  const width = widthAt(grid, index);
  if (width === null) return `${age}+`;
  return width === 1 ? `${age}` : `${age}-${age + width - 1}`;
}

export function describeAges({ ages, end }: AgeGrid): string {
  return `${ages[0]}-${end === null ? `${last(ages)}+` : end - 1}`;
}

/** The interval that holds an exact age, or -1. */
export function intervalHolding({ ages, end }: AgeGrid, age: number): number {
  if (end !== null && age >= end) return -1;
  let index = 0;
  while (index < ages.length && ages[index] <= age) index++;
  return index - 1;
}

export function sameGrid(a: AgeGrid, b: AgeGrid): boolean {
  if (a.end !== b.end || a.ages.length !== b.ages.length) return false;
  return a.ages === b.ages || a.ages.every((age, i) => age === b.ages[i]);
}

/** The intervals from index `from` until before `to`. */
export function sliceGrid(grid: AgeGrid, from: number, to: number): AgeGrid {
  return { ages: grid.ages.slice(from, to), end: to < grid.ages.length ? grid.ages[to] : grid.end };
}

/** The finest grid that each of the given ones adds up to; null when they share no interval. */
export function commonGrid(grids: readonly AgeGrid[]): AgeGrid | null {
  const [first] = grids;
  if (grids.every((grid) => sameGrid(grid, first))) return { ages: first.ages, end: first.end };

  const bounds = grids.map(({ ages, end }) => new Set([...ages, end ?? Infinity]));
  const shared = [...bounds[0]].filter((bound) => bounds.every((set) => set.has(bound)));
  if (shared.length < 2) return null;
  return { ages: shared.slice(0, -1), end: last(shared) === Infinity ? null : last(shared) };
}

/** Counts added up into the intervals of a coarser grid. A missing count makes its sum missing. */
export function sumInto(counts: readonly number[], from: AgeGrid, to: AgeGrid): readonly number[] {
  if (sameGrid(from, to)) return counts;
  const sums = to.ages.map(() => 0);
  from.ages.forEach((age, i) => {
    const target = intervalHolding(to, age);
    if (target >= 0) sums[target] += counts[i];
  });
  return sums;
}

export function checkAges(ages: readonly number[], field: string): void {
  if (ages.length === 0) throw invalid(`${field} is empty; give the lower bound of each age interval.`, field);
  ages.forEach((age, i) => {
    if (age < 0 || age > HIGHEST_AGE) {
      throw invalid(`${field}[${i}] is ${age}; ages run from 0 to ${HIGHEST_AGE}.`, field, `${i}`);
    }
    if (i > 0 && age <= ages[i - 1]) {
      throw invalid(`${field}[${i}] is ${age}, after ${ages[i - 1]}; ages must ascend.`, field, `${i}`);
    }
  });
}

/** Whether each interval of `coarse` is made up of whole intervals of `fine`. */
export function addsUpTo(fine: AgeGrid, coarse: AgeGrid): boolean {
  if (sameGrid(fine, coarse)) return true;
  let next = 0;
  const isBound = (age: number | null): boolean => {
    while (age !== null && next < fine.ages.length && fine.ages[next] < age) next++;
    return age === fine.end || fine.ages[next] === age;
  };
  return coarse.ages.every(isBound) && isBound(coarse.end);
}
