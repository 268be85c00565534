import { last, sequence, sum } from "../../../numerics/arrays.js";
import { crudeRateFrom, LAST_SINGLE_AGE, levelWhere, standardCurveRates } from "../standard-curve.js";
import type { CompleteRates, LifeTable } from "../table.js";
import { steepnessOf } from "./steepness.js";

/** An open interval that starts between these ages is spread along a rising curve. */
export const RISING_FROM = { lowest: 50, highest: 99 };

/** The standard curve's level at which those who reach `openAge` have the life table death rate `rate`. */
export function levelOfOpenRate(openAge: number, rate: number, steepness = 1): number | null {
  if (openAge < RISING_FROM.lowest || openAge > RISING_FROM.highest) return null;
  return levelWhere((level) => crudeRateFrom(level, openAge, 0, steepness), rate);
}

/**
 * Replaces the open interval with single ages to 110+, on a Kannisto curve that keeps its life expectancy. A constant
 * rate there would have nobody age, and so overstate every gain from lower mortality.
 */
export function completeOpenInterval(rates: CompleteRates): CompleteRates {
  const { ages, mx, deaths, closure } = rates;
  const openAge = last(ages);
  const level = closure.stopsAt !== undefined || endsFlat(mx) ? null : levelOfOpenRate(openAge, last(mx));
  if (level === null) return rates;
  const steepness = steepnessOf(rates, level);
  const turned = levelOfOpenRate(openAge, last(mx), steepness);
  const curve = turned === null ? standardCurveRates(level, openAge) : standardCurveRates(turned, openAge, steepness);
  const added = sequence(openAge + 1, LAST_SINGLE_AGE);
  const description = `${closure.method === "CONSTANT_RATE" ? `Life expectancy at ${openAge}+ is one over its death rate.` : closure.description} Within it, rates rise along a Kannisto curve.`;
  return {
    ages: ages.concat(added),
    mx: mx.slice(0, -1).concat(curve),
    deaths: deaths?.concat(added.map(() => 0)) ?? null,
    closure: { ...closure, description, completedFrom: openAge },
    warnings: rates.warnings,
  };
}

/** The last rates are all the same, as in a table of a constant hazard, so there is no ageing to carry on. */
export function endsFlat(mx: readonly number[]): boolean {
  const rate = last(mx);
  return mx.slice(-3).every((each) => Math.abs(each / rate - 1) < 1e-6);
}

/** A completed table on the data's own intervals again. Any other is returned as it is. */
export function onDataAges(table: LifeTable): LifeTable {
  const open = table.ages.indexOf(table.method.closure.completedFrom ?? NaN);
  if (open < 0 || open === table.ages.length - 1) return table;
  const { ex, lx, Tx, deaths } = table;
  const ending = (column: readonly number[], value = column[open]): number[] => [...column.slice(0, open), value];
  return {
    ...table,
    unabridged: table,
    ages: ending(table.ages),
    mx: ending(table.mx, 1 / ex[open]),
    qx: ending(table.qx, 1),
    ax: ending(table.ax, ex[open]),
    lx: ending(lx),
    dx: ending(table.dx, lx[open]),
    Lx: ending(table.Lx, Tx[open]),
    Tx: ending(Tx),
    ex: ending(ex),
    deaths: deaths && ending(deaths, sum(deaths.slice(open))),
  };
}

/** The share of its life table numbers that each age has in a population whose open interval grows. 1 below that. */
export function growthWeights({ ages, method: { closure } }: LifeTable): number[] {
  const { completedFrom = Infinity, growth = 0 } = closure;
  return ages.map((age) => (age > completedFrom ? Math.exp(-growth * (age - completedFrom)) : 1));
}
