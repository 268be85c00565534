import { sumInto } from "../../dist/demography/core/ages.js";
import { Dataset } from "../../dist/demography/observed/dataset.js";
import { sequence } from "../../dist/numerics/arrays.js";

/** Ages 0, 1-4 and five-year groups, or with a step of 1 single ages, up to an open interval. */
export const agesTo = (openAge, step = 5) =>
  step === 1 ? sequence(0, openAge) : [0, 1, ...sequence(5, openAge, step)];

/** The same counts on coarser ages. A missing count is taken as none. */
export function regrouped(dataset, ages) {
  const grid = { ages, end: null };
  const onGrid = (series) =>
    sumInto(
      series.values.map((count) => count || 0),
      series,
      grid,
    );
  return new Dataset(
    dataset.code,
    dataset.series.map((series) => ({ ...series, ...grid, values: onGrid(series) })),
  );
}
