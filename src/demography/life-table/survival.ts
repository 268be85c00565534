import { last } from "../../numerics/arrays.js";
import { describeAges, intervalHolding } from "../ages.js";
import { Problem } from "../problem.js";
import { axUnderExponentialDeaths } from "./identities.js";
import type { LifeTable } from "./table.js";

/** The table's state at one exact age. */
export interface AtAge {
  readonly lx: number;
  readonly ex: number;
}

export function lifeExpectancyAt(table: LifeTable, age: number): number {
  return atAge(table, age).ex;
}

/** Inside an age group, deaths are spread exponentially so that the group keeps its own ax. */
export function atAge(table: LifeTable, age: number): AtAge {
  const { ages, lx, qx, ax, ex } = table;
  const i = intervalHolding(table, age);
  if (i < 0 || age > last(ages)) throw outsideTable(table, age);
  if (ages[i] === age) return { lx: lx[i], ex: ex[i] };

  const width = ages[i + 1] - ages[i];
  const left = ages[i + 1] - age;
  const slope = slopeGiving(ax[i], width);
  const shareLeft = Math.abs(slope) < 1e-9 ? left / width : Math.expm1(-slope * left) / Math.expm1(-slope * width);
  const dying = qx[i] * shareLeft;
  const alive = 1 - qx[i] + dying;
  const years = dying * axUnderExponentialDeaths(slope, left) + (1 - qx[i]) * (left + ex[i + 1]);
  return { lx: lx[i] * alive, ex: years / alive };
}

function slopeGiving(ax: number, width: number): number {
  let low = -500 / width;
  let high = 500 / width;
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (axUnderExponentialDeaths(middle, width) < ax) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

function outsideTable(table: LifeTable, age: number): Problem {
  const hint = age > last(table.ages) && age <= 110 ? " Closure KANNISTO extends it to 110+." : "";
  return new Problem("AGE_OUT_OF_RANGE", `The table covers ages ${describeAges(table)}, not age ${age}.${hint}`);
}
