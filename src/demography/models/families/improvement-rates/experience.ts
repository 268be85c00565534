import { dot, last } from "../../../../numerics/arrays.js";
import { type AgeGrid, widthAt } from "../../../core/ages.js";
import { impliedCounts } from "../../implied-counts.js";
import { middleAges } from "../../standard-schedule.js";
import type { Surface } from "../../surface.js";

/** Values by age, then by year. */
export type Rows = readonly Float64Array[];

/** One population's deaths, and the exposure that they arose from. */
export interface Experience {
  readonly grid: AgeGrid;
  /** How long before the last year each one is. */
  readonly lags: readonly number[];
  readonly deaths: Rows;
  readonly exposure: Rows;
}

export function experienceOf(surface: Surface): Experience {
  const { grid, years } = surface;
  const { deaths, exposure } = impliedCounts(surface);
  const rows = (cells: Float64Array): Rows =>
    grid.ages.map((_, x) => cells.subarray(x * years.length, (x + 1) * years.length));
  return { grid, lags: years.map((year) => last(years) - year), deaths: rows(deaths), exposure: rows(exposure) };
}

/** Weights that halve with every `halfLife` years of lag. */
export function decayWeights(lags: readonly number[], halfLife: number): number[] {
  return lags.map((lag) => 0.5 ** (lag / halfLife));
}

/** In years, of the weights in an age's mean rate. Set by back-test. */
const MEAN_RATE_HALF_LIFE = 10;

/** The deaths that each cell would have at its age's mean rate. Adding these over ages standardises for age. */
export function expectedDeaths({ lags, deaths, exposure }: Experience): Rows {
  const weights = decayWeights(lags, MEAN_RATE_HALF_LIFE);
  return exposure.map((row, x) => {
    const rate = dot(weights, deaths[x]) / dot(weights, row) || 0;
    return row.map((years) => years * rate);
  });
}

/** Gaussian weights of each age's neighbours. Infants and the open group are unlike theirs, and stand alone. */
export function ageKernel(grid: AgeGrid, bandwidth: number): readonly (readonly number[])[] {
  const known = kernels.get(grid) ?? new Map<number, number[][]>();
  const kernel = known.get(bandwidth) ?? gaussianKernel(grid, bandwidth);
  kernels.set(grid, known.set(bandwidth, kernel));
  return kernel;
}

const kernels = new WeakMap<AgeGrid, Map<number, number[][]>>();

function gaussianKernel(grid: AgeGrid, bandwidth: number): number[][] {
  const ages = middleAges(grid);
  const isAlone = ages.map((age, x) => age < 1 || widthAt(grid, x) === null);
  return ages.map((age, x) =>
    ages.map((other, y) => {
      const distance = Math.abs(age - other) / bandwidth;
      if (isAlone[x] || isAlone[y]) return x === y ? 1 : 0;
      return distance < 3 ? Math.exp(-(distance ** 2) / 2) : 0;
    }),
  );
}

/** The rows added up, each times its weight. */
export function combine(rows: Rows, weights: readonly number[]): Float64Array {
  const total = new Float64Array(rows[0].length);
  for (let x = 0; x < rows.length; x++) {
    const [row, weight] = [rows[x], weights[x]];
    if (weight !== 0) for (let t = 0; t < total.length; t++) total[t] += weight * row[t];
  }
  return total;
}
