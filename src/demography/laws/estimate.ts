import { clamp, mean, sum } from "../../numerics/arrays.js";
import { minimiseFromEach } from "../../numerics/minimise.js";
import { poissonDeviance } from "../../numerics/poisson.js";
import type { Quadratic } from "../../numerics/quadratic.js";
import type { LawDefinition, Outline } from "./laws.js";

export type LawEstimator = "POISSON" | "LEAST_SQUARES" | "LOG_LEAST_SQUARES";

export interface Cell {
  readonly z: number;
  readonly mx: number;
  /** Used by the Poisson likelihood only. */
  readonly exposure: number;
}

export interface Estimate {
  readonly parameters: readonly number[];
  readonly converged: boolean;
  /** The names of the parameters that ended on a limit. */
  readonly atBound: readonly string[];
}

/** A cell's loss, whose slope in the rate is `2 weight misfit` and whose expected curvature is `2 weight`. */
interface Criterion {
  loss(cell: Cell, rate: number): number;
  weight(cell: Cell, rate: number): number;
  misfit(cell: Cell, rate: number): number;
}

const CRITERIA: Readonly<Record<LawEstimator, Criterion>> = {
  POISSON: {
    loss: ({ mx, exposure }, rate) => poissonDeviance(mx * exposure, rate * exposure),
    weight: ({ exposure }, rate) => exposure / rate,
    misfit: ({ mx }, rate) => rate - mx,
  },
  LEAST_SQUARES: {
    loss: ({ mx }, rate) => (rate - mx) ** 2,
    weight: () => 1,
    misfit: ({ mx }, rate) => rate - mx,
  },
  LOG_LEAST_SQUARES: {
    loss: ({ mx }, rate) => Math.log(rate / mx) ** 2,
    weight: (_, rate) => 1 / (rate * rate),
    misfit: ({ mx }, rate) => rate * Math.log(rate / mx),
  },
};

const STEP = 1e-6;
const MAX_ITERATIONS = 500;

/** The best parameters reached from each start: by default, the law's own. */
export function estimateLaw(
  law: LawDefinition,
  cells: readonly Cell[],
  estimator: LawEstimator,
  starts: readonly (readonly number[])[] = law.starts(outlineOf(cells)),
): Estimate {
  const criterion = CRITERIA[estimator];
  const toSearch = (values: readonly number[]): number[] =>
    values.map((value, i) => (law.parameters[i].logarithmic ? Math.log(value) : value));
  const toNatural = (point: readonly number[]): number[] =>
    point.map((value, i) => (law.parameters[i].logarithmic ? Math.exp(value) : value));
  const ratesAt = (point: readonly number[]): number[] => {
    const parameters = toNatural(point);
    return cells.map(({ z }) => law.rate(parameters, z));
  };
  const lower = toSearch(law.parameters.map((each) => each.lower));
  const upper = toSearch(law.parameters.map((each) => each.upper));

  const { point, converged } = minimiseFromEach(
    (at) => sum(ratesAt(at).map((rate, i) => criterion.loss(cells[i], rate))),
    starts.map(toSearch),
    { lower, upper, maxIterations: MAX_ITERATIONS, quadratic: (at) => scoring(ratesAt, at, cells, criterion) },
  );
  const atBound = law.parameters.filter((_, i) => point[i] <= lower[i] || point[i] >= upper[i]);
  return { parameters: toNatural(point), converged, atBound: atBound.map((each) => each.name) };
}

/** Fisher scoring, which for least squares is the method of Gauss and Newton. */
function scoring(
  ratesAt: (point: readonly number[]) => number[],
  point: readonly number[],
  cells: readonly Cell[],
  criterion: Criterion,
): Quadratic {
  const rates = ratesAt(point);
  const slopes = point.map((value, j) => {
    const below = ratesAt(point.with(j, value - STEP));
    return ratesAt(point.with(j, value + STEP)).map((above, i) => (above - below[i]) / (2 * STEP));
  });
  const weights = rates.map((rate, i) => 2 * criterion.weight(cells[i], rate));
  const misfits = rates.map((rate, i) => criterion.misfit(cells[i], rate));
  const weighted = (a: readonly number[], b: readonly number[]): number => {
    let total = 0;
    for (let i = 0; i < weights.length; i++) total += weights[i] * a[i] * b[i];
    return total;
  };
  return {
    gradient: slopes.map((slope) => weighted(slope, misfits)),
    hessian: slopes.map((row) => slopes.map((column) => weighted(row, column))),
  };
}

function outlineOf(cells: readonly Cell[]): Outline {
  const positive = cells.filter(({ mx }) => mx > 0);
  const lowest = Math.min(...positive.map(({ mx }) => mx));
  const older = positive.slice(Math.max(0, Math.min(Math.floor(0.4 * positive.length), positive.length - 3)));
  const middle = mean(older.map(({ z }) => z));
  const logRate = mean(older.map(({ mx }) => Math.log(mx)));
  const spread = sum(older.map(({ z }) => (z - middle) ** 2));
  const slope = clamp(sum(older.map(({ z, mx }) => (z - middle) * Math.log(mx))) / spread || 0, 0.03, 0.2);
  return { level: Math.exp(logRate - slope * middle), slope, middle, first: positive[0].mx, lowest };
}
