import { clamp, sum } from "../../numerics/arrays.js";
import { median } from "../../numerics/median.js";
import { widthAt } from "../core/ages.js";
import type { Surface, SurfaceCounts } from "./surface.js";

const MEDIAN_OF_CHI_SQUARE = 0.455;
/** Yearly entrants to the population: a small town's, and a large country's. */
const ENTRANTS = { fewest: 200, most: 2e6 };

/**
 * A surface's counts. Rates alone get those of a stationary population, of the size whose sampling noise would
 * explain how much they move from year to year. So a noisy rate carries little weight, and a zero is no obstacle.
 */
export function impliedCounts(surface: Surface): SurfaceCounts {
  if (surface.counts) return surface.counts;
  const { years, mx } = surface;
  const lived = stationaryExposure(surface);
  const exposure = mx.map((rate, cell) => (rate >= 0 ? lived[Math.floor(cell / years.length)] : 0));
  const deaths = mx.map((rate, cell) => (rate > 0 ? rate * exposure[cell] : 0));
  const entrants = clamp(1 / dispersion({ deaths, exposure }, years.length), ENTRANTS.fewest, ENTRANTS.most);
  return { deaths: deaths.map((count) => count * entrants), exposure: exposure.map((each) => each * entrants) };
}

/** Person-years in each interval for one entrant, at the mean rates. */
function stationaryExposure({ grid, years, mx }: Surface): number[] {
  let survivors = 1;
  return grid.ages.map((_, x) => {
    const known = [...mx.subarray(x * years.length, (x + 1) * years.length)].filter((rate) => rate >= 0);
    const rate = sum(known) / known.length || 0;
    const width = widthAt(grid, x) ?? 1 / Math.max(rate, 0.02);
    const lived = survivors * width * Math.exp((-rate * width) / 2);
    survivors = Math.max(survivors * Math.exp(-rate * width), 1e-6);
    return lived;
  });
}

/** The typical squared change of a count from one year to the next, beyond that of all ages, over its Poisson variance. */
function dispersion({ deaths, exposure }: SurfaceCounts, years: number): number {
  const squares: number[] = [];
  for (let t = 1; t < years; t++) {
    const cells: number[] = [];
    for (let cell = t; cell < deaths.length; cell += years) {
      if (exposure[cell] > 0 && exposure[cell - 1] > 0 && deaths[cell] + deaths[cell - 1] > 0) cells.push(cell);
    }
    const ratio = sum(cells.map((cell) => deaths[cell])) / sum(cells.map((cell) => deaths[cell - 1]));
    if (!(ratio > 0 && ratio < Infinity)) continue;
    for (const cell of cells) {
      squares.push((deaths[cell] - ratio * deaths[cell - 1]) ** 2 / (deaths[cell] + ratio ** 2 * deaths[cell - 1]));
    }
  }
  return squares.length > 0 ? median(squares) / MEDIAN_OF_CHI_SQUARE : 0;
}
