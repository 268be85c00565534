import { invalid } from "../../common/problem.js";
import { last } from "../../numerics/arrays.js";
import { HIGHEST_AGE, intervalHolding, widthAt } from "../core/ages.js";
import { unabridged } from "./abridge.js";
import { annuityValue } from "./annuities.js";
import { checkContractFits, checkReaches } from "./possible.js";
import { yearlySurvival } from "./single-ages.js";
import { atAge, checkCovers, lifeExpectancyAt, survivingShare } from "./survival.js";
import type { LifeTable } from "./table.js";

/** The probability that someone of the exact age `from` reaches `to`. */
export function survivalBetween(table: LifeTable, from: number, to: number): number {
  const { ages, qx } = table;
  const openAge = last(ages);
  checkCovers(table, Math.min(from, openAge));
  checkReaches(table, to);
  let survival = 1;
  // A product, since a ratio of survivors is 0 / 0 once nobody is left.
  for (let i = intervalHolding(table, from); ages[i] < Math.min(to, openAge); i++) {
    const entering = from > ages[i] ? survivingShare(table, i, from) : 1;
    const leaving = to < ages[i + 1] ? survivingShare(table, i, to) : 1 - qx[i];
    survival *= entering > 0 ? leaving / entering : 0;
  }
  if (to <= openAge) return survival;

  const yearly = yearlySurvival(table, openAge);
  for (let age = Math.max(openAge, Math.floor(from)); age < to; age++) {
    const exposed = Math.min(to, age + 1) - Math.max(from, age);
    survival *= yearly[Math.min(age - openAge, yearly.length - 1)] ** exposed;
  }
  return survival;
}

export interface Span {
  readonly age: number;
  readonly until: number;
}

export function probabilityOfSurviving(table: LifeTable, { age, until }: Span): number {
  checkOrder({ age, until });
  return survivalBetween(table, age, until);
}

/** The probability that someone of `age` dies between the ages `from` and `until`. */
export function probabilityOfDying(table: LifeTable, { age, from = age, until }: Span & { from?: number }): number {
  checkOrder({ age, from, until });
  return survivalBetween(table, age, from) * (1 - survivalBetween(table, from, until));
}

/** The mean years lived between two ages. */
export function temporaryExpectancy(table: LifeTable, span: Span): number {
  const later = probabilityOfSurviving(table, span) * lifeExpectancyAt(table, span.until);
  return Math.max(0, lifeExpectancyAt(table, span.age) - later);
}

/** The mean number of whole years still to be lived. */
export function curtateExpectancy(table: LifeTable, { age, until }: { age: number; until?: number }): number {
  checkOrder({ age, until: until ?? age });
  const term = until === undefined ? undefined : until - age;
  checkContractFits(table, { age, term, interest: 0 });
  return annuityValue(table, { age, term, interest: 0, timing: "ARREARS" });
}

function checkOrder(ages: Readonly<Record<string, number>>): void {
  let lowest = 0;
  for (const [name, age] of Object.entries(ages)) {
    if (!(age >= lowest && age <= HIGHEST_AGE)) {
      throw invalid(`${name} is ${age}; it must lie between ${lowest} and ${HIGHEST_AGE}.`, name);
    }
    lowest = age;
  }
}

/** For each interval, the share of its people who are alive one width later. The last closed one joins the open one. */
export function survivalRatios(shown: LifeTable): number[] {
  const table = unabridged(shown);
  const yearsFrom = (age: number): number => {
    const { lx, ex } = atAge(table, age);
    return lx * ex;
  };
  return shown.ages.map((age, i) => {
    const width = widthAt(shown, i);
    if (width === null) return NaN;
    const [own, next] = [yearsFrom(age), yearsFrom(age + width)];
    return age + 2 * width > last(shown.ages) ? next / own : (next - yearsFrom(age + 2 * width)) / (own - next);
  });
}
