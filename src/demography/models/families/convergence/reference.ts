import { sequence, sum } from "../../../../numerics/arrays.js";
import { interpolateLinearly } from "../../../../numerics/interpolation.js";
import { type AgeGrid, widthAt } from "../../../core/ages.js";
import type { Sex } from "../../../core/sex.js";
import { standardImprovement } from "../../standard-schedule.js";

/** The pooled mortality of some countries where it is low. */
export interface Reference {
  /** Log rates are straight lines between these single ages. */
  readonly ages: readonly number[];
  /** In order of time. */
  readonly periods: readonly ReferencePeriod[];
}

interface ReferencePeriod {
  readonly from: number;
  readonly to: number;
  readonly FEMALE: readonly number[];
  readonly MALE: readonly number[];
}

const SINGLE_AGES: AgeGrid = { ages: sequence(0, 119), end: 120 };

/**
 * The reference's log rates in a year, by sex, on any age intervals. They come from the last period that had ended by
 * then, carried forward at the standard pace, so that no forecast uses mortality after its origin. Null before the first.
 */
export function referenceRates(reference: Reference, grid: AgeGrid, year: number): Record<Sex, number[]> | null {
  const period = reference.periods.findLast(({ to }) => to <= year);
  if (!period) return null;
  const elapsed = year - (period.from + period.to) / 2;
  const falls = standardImprovement(SINGLE_AGES).map((improvement) => improvement * elapsed);
  const [women, men] = [period.FEMALE, period.MALE].map((logRates) =>
    stationary(falls.map((fall, age) => Math.exp(interpolateLinearly(reference.ages, logRates, age) - fall))),
  );
  const grouped = (...sexes: StationaryAge[][]): number[] =>
    grid.ages.map((age, x) => {
      const first = Math.min(Math.floor(age), falls.length - 1);
      const cells = sexes.flatMap((ages) => ages.slice(first, first + Math.ceil(widthAt(grid, x) ?? Infinity)));
      return Math.log(sum(cells.map(({ deaths }) => deaths)) / sum(cells.map(({ exposure }) => exposure)));
    });
  return { FEMALE: grouped(women), MALE: grouped(men), TOTAL: grouped(women, men) };
}

interface StationaryAge {
  readonly deaths: number;
  readonly exposure: number;
}

function stationary(rates: readonly number[]): StationaryAge[] {
  let survivors = 1;
  return rates.map((rate) => {
    const deaths = -survivors * Math.expm1(-rate);
    survivors -= deaths;
    return { deaths, exposure: deaths / rate };
  });
}
