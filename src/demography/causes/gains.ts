import { invalid } from "../../common/problem.js";
import { checkRange, describeRange, inRange, type Range } from "../../common/range.js";
import { last, sum } from "../../numerics/arrays.js";
import { describeAges } from "../core/ages.js";
import { onDataAges } from "../life-table/closure/completion.js";
import { HIGH_OPEN_AGE } from "../life-table/closure/open-interval.js";
import { checkWholeLife } from "../life-table/possible.js";
import { atAge, lifeExpectancyAt } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";

/** A table, and what it becomes with fewer deaths. Both have the same ages. */
export interface ReducedMortality {
  readonly before: LifeTable;
  readonly after: LifeTable;
}

export function gainAt({ before, after }: ReducedMortality, age: number): number {
  // Under a constant open rate a large gain is the textbook's own figure, and is warned of.
  checkWholeLife(last(after.ages) < HIGH_OPEN_AGE ? before : after, age);
  return lifeExpectancyAt(after, age) - lifeExpectancyAt(before, age);
}

/** The part of the gain that would vanish if life expectancy in the open interval stayed as it was. */
export function openIntervalGain({ before, after }: ReducedMortality, age: number): number {
  const alive = atAge(after, age).lx;
  const [was, is] = [before, after].map(onDataAges);
  const reaching = last(is.lx) < alive ? last(is.lx) / alive : 1;
  return reaching * (last(is.ex) - last(was.ex));
}

/** Torun (2014), table 4.3.5: the gains at the ages of a band, weighted by the person-years lived at each. */
export function meanGain({ before, after }: ReducedMortality, ages: Range): number {
  checkRange(ages, "ages");
  const rows = before.ages.flatMap((age, i) => (inRange(age, ages) && before.Lx[i] > 0 ? [i] : []));
  if (rows.length === 0) {
    throw invalid(
      `No age interval starts in ${describeRange(ages)}; the table covers ${describeAges(before)}.`,
      "ages",
    );
  }
  return sum(rows.map((i) => (after.ex[i] - before.ex[i]) * before.Lx[i])) / sum(rows.map((i) => before.Lx[i]));
}

/** The change in the years lived within a range of ages by someone alive at its start. */
export function gainWithin({ before, after }: ReducedMortality, ages: Range): number {
  checkRange(ages, "ages");
  const yearsIn = (table: LifeTable): number => {
    const start = atAge(table, ages.from ?? table.ages[0]);
    if (ages.to === undefined) return start.ex;
    const end = atAge(table, ages.to + 1);
    return start.ex - (end.lx > 0 ? (end.lx / start.lx) * end.ex : 0);
  };
  return yearsIn(after) - yearsIn(before);
}
