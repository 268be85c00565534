import { Problem } from "../../common/problem.js";
import { last } from "../../numerics/arrays.js";
import { findRoot } from "../../numerics/roots.js";
import { describeAges, intervalHolding } from "../core/ages.js";
import { axUnderExponentialDeaths } from "./identities.js";
import { LAST_SINGLE_AGE } from "./standard-curve.js";
import type { LifeTable } from "./table.js";

/** The table's state at one exact age. */
export interface AtAge {
  readonly lx: number;
  readonly ex: number;
}

/** Over a whole interval the density of deaths changes by no more than `e` to this power. */
const STEEPEST_GROWTH = 500;

export function lifeExpectancyAt(table: LifeTable, age: number): number {
  return atAge(table, age).ex;
}

/**
 * Survivors and life expectancy at an exact age. Inside a group, deaths are spread exponentially so that it keeps its
 * own ax.
 */
export function atAge(table: LifeTable, age: number): AtAge {
  const { ages, lx, qx, ex } = table;
  checkCovers(table, age);
  const i = intervalHolding(table, age);
  if (ages[i] === age) return { lx: lx[i], ex: ex[i] };

  const left = ages[i + 1] - age;
  const slope = slopeOfDeaths(table, i);
  const alive = survivingShare(table, i, age, slope);
  const outliving = alive > 0 ? (1 - qx[i]) / alive : 0;
  return {
    lx: lx[i] * alive,
    ex: (1 - outliving) * axUnderExponentialDeaths(slope, left) + outliving * (left + ex[i + 1]),
  };
}

/** Of those who enter a closed interval, the share alive at an exact age in it. */
export function survivingShare(
  table: LifeTable,
  index: number,
  age: number,
  slope = slopeOfDeaths(table, index),
): number {
  const { ages, qx } = table;
  const width = ages[index + 1] - ages[index];
  const left = ages[index + 1] - age;
  const toCome = Math.abs(slope) < 1e-9 ? left / width : Math.expm1(-slope * left) / Math.expm1(-slope * width);
  return 1 - qx[index] + qx[index] * toCome;
}

export function checkCovers(table: LifeTable, age: number): void {
  if (age >= table.ages[0] && age <= last(table.ages)) return;
  const hint =
    age > last(table.ages) && age <= LAST_SINGLE_AGE ? ` Closure KANNISTO extends it to ${LAST_SINGLE_AGE}+.` : "";
  throw new Problem("AGE_OUT_OF_RANGE", `The table covers ages ${describeAges(table)}, not age ${age}.${hint}`);
}

function slopeOfDeaths({ ages, ax }: LifeTable, index: number): number {
  const width = ages[index + 1] - ages[index];
  const share = ax[index] / width;
  if (share === 0.5) return 0;
  const excess = (growth: number): number => axUnderExponentialDeaths(growth, 1) - share;
  const growth = findRoot(excess, -4, 4) ?? findRoot(excess, -STEEPEST_GROWTH, STEEPEST_GROWTH);
  return (growth ?? Math.sign(share - 0.5) * STEEPEST_GROWTH) / width;
}

/** The exact age at which a number of years remain, on average. Life expectancy rises in infancy, so it is the last such. */
export function ageAtExpectancy(table: LifeTable, remaining: number): number {
  const { ages, ex } = table;
  const i = ex.findLastIndex((years) => years >= remaining);
  const age =
    i >= 0 && i < ages.length - 1
      ? findRoot((each) => lifeExpectancyAt(table, each) - remaining, ages[i], ages[i + 1])
      : null;
  if (age !== null) return age;
  throw new Problem(
    "AGE_OUT_OF_RANGE",
    `At no age of the table (${describeAges(table)}) is life expectancy ${remaining} years.`,
  );
}
