import { type AgeGrid, intervalHolding, sameGrid } from "../core/ages.js";
import { atAge } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";
import { type Cause, type DecrementTable, probabilityOfDying } from "./decrement.js";
import { probabilityUnder } from "./reduction.js";
import { deathsIn, rebin } from "./shares.js";

/** One cause's columns of the multiple decrement table: Preston, Heuveline and Guillot (2001), chapter 4. */
export interface CauseColumns extends AgeGrid {
  readonly deaths: readonly number[];
  readonly share: readonly number[];
  readonly mx: readonly number[];
  readonly qx: readonly number[];
  readonly dx: readonly number[];
  readonly lx: readonly number[];
  readonly qxAlone: readonly number[];
  readonly lxAlone: readonly number[];
  readonly qxRemoved: readonly number[];
}

/** One cause's columns on the ages of `shown`, which is the decrement's life table or a regrouping of it. */
export function causeColumns(decrement: DecrementTable, cause: Cause, shown: LifeTable): CauseColumns {
  const { table } = decrement;
  const share = sharesShown(table, cause.shares, shown);
  const open = share.length - 1;
  const under = (part: number, i: number): number =>
    i === open ? Number(part > 0) : probabilityUnder(shown.qx[i], part);
  const qxAlone = share.map(under);
  const lxAlone = [shown.lx[0]];
  for (let i = 0; i < open; i++) lxAlone.push(lxAlone[i] * (1 - qxAlone[i]));
  return {
    ages: shown.ages,
    end: null,
    deaths: rebin(table, deathsIn(shown))(decrement.deathsOf(cause)),
    share,
    mx: share.map((part, i) => part * shown.mx[i]),
    qx: share.map((part, i) => part * shown.qx[i]),
    dx: share.map((part, i) => part * shown.dx[i]),
    lx: shown.ages.map((age, i) => shown.lx[i] * probabilityOfDying(table, cause.shares, age)),
    qxAlone,
    lxAlone,
    qxRemoved: share.map((part, i) => under(1 - part, i)),
  };
}

/** Shares that differ by less than this are one share. */
const ROUNDING = 1e-14;

/** A cause's share of the table's deaths in each interval of another grid, which ends in an open one. */
export function sharesShown(table: LifeTable, shares: readonly number[], grid: AgeGrid): readonly number[] {
  if (sameGrid(table, grid)) return shares;
  const alive = grid.ages.map((age) => atAge(table, age).lx);
  const dyingOfCause = grid.ages.map((age, i) => alive[i] * probabilityOfDying(table, shares, age));
  return alive.map((count, i) => {
    const row = intervalHolding(table, grid.ages[i]);
    const within = shares.slice(row, intervalHolding(table, (grid.ages[i + 1] ?? Infinity) - 1) + 1);
    if (within.every((share) => Math.abs(share - shares[row]) < ROUNDING)) return shares[row];
    const dying = count - (alive[i + 1] ?? 0);
    return dying > 0 ? Math.min(1, Math.max(0, (dyingOfCause[i] - (dyingOfCause[i + 1] ?? 0)) / dying)) : 0;
  });
}
