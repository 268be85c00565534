// All causes as the sum of their own forecasts: McNown and Rogers (1992).
import { sum } from "../../numerics/arrays.js";
import type { CauseGroup } from "../causes/lists.js";
import type { AgeGrid } from "../core/ages.js";
import type { Projection } from "../models/projection/projection.js";

export interface CauseForecast {
  readonly group: CauseGroup;
  /** Its share of the deaths at each of the forecast's ages, in the first projected year. */
  readonly shares: readonly number[];
  readonly trend: CauseTrend;
}

/** A cause's change in its log rates since the first projected year: a row for each year, on intervals of its own. */
export interface CauseTrend {
  readonly ages: readonly number[];
  readonly changes: readonly (readonly number[])[];
}

export interface CauseForecasts {
  /** The causes give only their shares, and are scaled to the forecast of all causes. */
  readonly scaled: boolean;
  readonly parts: readonly CauseForecast[];
}

/** What a cause's rate at an age has been multiplied by, some years after the first projected one. */
export function causeFactor({ ages, changes }: CauseTrend, elapsed: number, age: number): number {
  return Math.exp(
    changes[elapsed][
      Math.max(
        0,
        ages.findLastIndex((start) => start <= age),
      )
    ],
  );
}

/** A projection moved onto the sum of the causes, with its paths around it as they were. */
export function onSumOfCauses(
  projection: Projection,
  { parts }: CauseForecasts,
  grid: AgeGrid,
  firstYear: number,
): Projection {
  const first = projection.logRates(firstYear);
  const logRates = (year: number): number[] =>
    grid.ages.map(
      (age, x) =>
        first[x] +
        Math.log(sum(parts.map(({ shares, trend }) => shares[x] * causeFactor(trend, year - firstYear, age)))),
    );
  return {
    ...projection,
    logRates,
    paths(year) {
      const [paths, centre, summed] = [projection.paths(year), projection.logRates(year), logRates(year)];
      return (
        paths && {
          factors: paths.factors,
          logRates: (point) => paths.logRates(point).map((logRate, x) => logRate + summed[x] - centre[x]),
        }
      );
    },
  };
}
