import { quote } from "../../common/names.js";
import { invalid } from "../../common/problem.js";

const DAY = 86_400_000;

/** Days since 1970 of a date written as "2000-10-22". */
export function dayNumber(date: string, ...field: string[]): number {
  const time = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) : NaN;
  if (Number.isNaN(time) || !new Date(time).toISOString().startsWith(date)) {
    throw invalid(`${quote(date)} is not a date; write it as 2000-06-30.`, ...field);
  }
  return time / DAY;
}

export function dayOf(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / DAY;
}

/** The two dated values to draw a line through: those on either side of `day`, else the nearest two. They must ascend. */
export function neighboursOf<T extends { readonly day: number }>(
  dated: readonly T[],
  day: number,
): { before: T; after: T; share: number } {
  const next = dated.findIndex((each) => each.day >= day);
  const index = next < 0 ? dated.length - 1 : Math.min(Math.max(next, 1), dated.length - 1);
  const [before, after] = [dated[Math.max(0, index - 1)], dated[index]];
  return { before, after, share: before === after ? 0 : (day - before.day) / (after.day - before.day) };
}
