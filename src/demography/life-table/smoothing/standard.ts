import { sequence, sum } from "../../../numerics/arrays.js";
import { type AgeGrid, intervalHolding, sumInto } from "../../core/ages.js";
import type { Schedule } from "../../core/schedule.js";
import { usualRate } from "../../core/usual-rates.js";
import { growthWeights } from "../closure/completion.js";
import { rateAtAge } from "../single-ages.js";
import { LAST_SINGLE_AGE } from "../standard-curve.js";
import type { LifeTable } from "../table.js";
import { cellsOf } from "./cells.js";
import { fitOffsets, withOffsets } from "./offsets.js";
import type { Standard } from "./options.js";
import { FAR_STANDARD } from "./spread.js";

/** With this many deaths, a standard's own rate at an age and its smoothed one count equally. */
const HALF_WEIGHT_DEATHS = 50;

/** For an area that has no parent. */
export const USUAL_STANDARD = standardFromRates(0, sequence(0.5, LAST_SINGLE_AGE + 0.5).map(usualRate));

/** A population's table as a standard. Its own ages of few deaths are smoothed first, so that their noise is not passed on. */
export function standardFromTable(table: LifeTable, schedule: Schedule): Standard {
  const ages = sequence(table.ages[0], LAST_SINGLE_AGE);
  const { counts } = schedule;
  const usual = USUAL_STANDARD.mx.slice(ages[0]);
  const cells = counts
    ? cellsOf({ ...schedule, values: counts.deaths }, { ...schedule, values: counts.exposure }, USUAL_STANDARD)
    : [];
  const smooth = withOffsets(ages, usual, fitOffsets(cells, FAR_STANDARD));
  const mx = ages.map((age, x) => {
    const own = rateAtAge(table, age);
    const expected = smooth[x] * (counts?.exposure[intervalHolding(schedule, age)] ?? NaN);
    if (age >= table.method.closure.fromAge || !(expected > 0)) return own || smooth[x];
    return (expected * own + HALF_WEIGHT_DEATHS * smooth[x]) / (expected + HALF_WEIGHT_DEATHS);
  });
  const growth = growthWeights(table);
  const standard = standardFromRates(ages[0], mx);
  const stable = standard.people.map((years, x) => years * (growth[intervalHolding(table, ages[x])] ?? 1));
  return { ...standard, people: counts ? scaledToExposure(ages, stable, schedule, counts.exposure) : stable };
}

/**
 * People by single age, scaled to the exposure of each of the data's groups. The old of a real population are younger
 * than its life table's, so an area's low open group would otherwise seem to die too slowly.
 */
function scaledToExposure(
  ages: readonly number[],
  people: readonly number[],
  grid: AgeGrid,
  exposure: readonly number[],
): number[] {
  const totals = sumInto(people, { ages, end: null }, grid);
  const ratios = totals.map((total, g) => exposure[g] / total);
  const isUsable = (ratio: number): boolean => ratio > 0 && ratio < Infinity;
  // An age without exposure follows the one below.
  let ratio = ratios.find(isUsable) ?? 1;
  return ages.map((age, x) => {
    const own = ratios[intervalHolding(grid, age)];
    if (isUsable(own)) ratio = own;
    return people[x] * ratio;
  });
}

function standardFromRates(firstAge: number, mx: readonly number[]): Standard {
  const ages = sequence(firstAge, LAST_SINGLE_AGE);
  let alive = 1;
  const Lx = mx.map((rate, x) => {
    const dying = x === mx.length - 1 ? alive : -alive * Math.expm1(-rate);
    alive -= dying;
    return dying / rate;
  });
  const Tx = Lx.map((_, x) => sum(Lx.slice(x)));
  const yearsLost = mx.map((rate, x) => (x === mx.length - 1 ? Tx[x] : rate * (Tx[x] - Lx[x] / 2)));
  return { ages, mx, people: Lx, yearsLost, Tx };
}
