import { clamp, last, mean, sum } from "../../numerics/arrays.js";
import { type Minimum, minimiseFromEach } from "../../numerics/minimise.js";
import { poissonDeviance } from "../../numerics/poisson.js";
import type { Box, Quadratic } from "../../numerics/quadratic.js";
import { type LawDefinition, type StartingValues, slopeOf } from "./definition.js";
import { steepStarts } from "./steep-starts.js";

export type LawEstimator = "POISSON" | "LEAST_SQUARES" | "LOG_LEAST_SQUARES";

export interface Cell {
  readonly z: number;
  readonly mx: number;
  /** Used by the Poisson likelihood only. */
  readonly exposure: number;
}

export interface Search {
  /**
   * `LOCAL` seeks the nearest optimum only, so that a run of fits does not jump between shapes. `USUAL` also tries steep
   * curves, and `WIDE`, the default, humps of many shapes as well.
   */
  readonly reach?: "LOCAL" | "USUAL" | "WIDE";
  /** Default: the law's own gentle starts. */
  readonly start?: readonly number[];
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
/** Each shape of hump gets a few steps, and the best of them are followed to the end. */
const TRIAL = { iterations: 12, finalists: 4 };
/** A steep rise far from the origin needs parameters this much smaller or larger than a gentle one. */
const STEEP_REACH = 1e40;
/** Two searches whose losses differ by less than this share found the same optimum. */
const NOISE = 1e-7;

/** Estimates a law's parameters: the best optimum from all starts, or the nearest one. */
export function estimateLaw(
  law: LawDefinition,
  cells: readonly Cell[],
  estimator: LawEstimator,
  { reach = "WIDE", start }: Search = {},
): Estimate {
  const direct = estimator === "POISSON" && fitDirectly(law, cells);
  if (direct) return direct;
  const criterion = CRITERIA[estimator];
  const toSearch = (values: readonly number[]): number[] =>
    values.map((value, i) => (law.parameters[i].logarithmic ? Math.log(value) : value));
  const toNatural = (point: readonly number[]): number[] =>
    point.map((value, i) => (law.parameters[i].logarithmic ? Math.exp(value) : value));
  const ratesAt = (point: readonly number[]): number[] => {
    const rateAt = law.curve(toNatural(point));
    return cells.map(({ z }) => rateAt(z));
  };
  // The steeper the rise, the smaller the deceleration parameter, so its finite difference scales with it.
  const stepsAt = (point: readonly number[]): number[] =>
    law.parameters.map(({ followsOrigin, logarithmic }, j) =>
      followsOrigin && !logarithmic ? STEP * Math.max(point[j], Math.exp(-slopeOf(law, point) * last(cells).z)) : STEP,
    );
  const search = (
    points: readonly (readonly number[])[],
    { lower, upper }: Box,
    maxIterations = MAX_ITERATIONS,
  ): Estimate & Minimum => {
    const box = { lower: toSearch(lower), upper: toSearch(upper) };
    const best = minimiseFromEach(
      (at) => sum(ratesAt(at).map((rate, i) => criterion.loss(cells[i], rate))),
      points.map(toSearch),
      { ...box, maxIterations, quadratic: (at) => scoring(ratesAt, at, stepsAt(at), cells, criterion) },
    );
    const atBound = law.parameters.filter(
      ({ fixed }, i) => !fixed && (best.point[i] <= box.lower[i] || best.point[i] >= box.upper[i]),
    );
    return { ...best, parameters: toNatural(best.point), atBound: atBound.map((each) => each.name) };
  };

  const values = startingValuesOf(cells);
  const gentle = search(start ? [start] : law.starts(values), boundsOf(law, 1));
  if (reach === "LOCAL") return gentle;
  const ifBetter = (other: Estimate & Minimum): Estimate => (other.value < gentle.value * (1 - NOISE) ? other : gentle);
  if (law.humpStarts && reach === "WIDE") {
    const trials = law.humpStarts(values).map((each) => search([each], boundsOf(law, 1), TRIAL.iterations));
    const promising = trials.filter(({ value }) => Number.isFinite(value)).sort((a, b) => a.value - b.value);
    const finalists = promising.slice(0, TRIAL.finalists).map(({ parameters }) => parameters);
    return finalists.length > 0 ? ifBetter(search(finalists, boundsOf(law, 1))) : gentle;
  }
  const weighted = cells.map(({ z, mx, exposure }) => ({ z, mx, weight: estimator === "POISSON" ? exposure : 1 }));
  const lossOf = (rateAt: (z: number) => number): number =>
    sum(cells.map((cell) => criterion.loss(cell, rateAt(cell.z))));
  const starts = steepStarts(law, weighted, lossOf, gentle.value);
  return starts.length > 0 ? ifBetter(search(starts, boundsOf(law, STEEP_REACH))) : gentle;
}

/** The law's own Poisson fit, if it has one and the optimum lies inside the bounds. */
function fitDirectly(law: LawDefinition, cells: readonly Cell[]): Estimate | null {
  const parameters = law.fitPoisson?.({
    ages: cells.map(({ z }) => z),
    deaths: cells.map(({ mx, exposure }) => mx * exposure),
    exposure: cells.map(({ exposure }) => exposure),
  });
  const isInside = parameters?.every((value, i) => value > law.parameters[i].lower && value < law.parameters[i].upper);
  return parameters && isInside ? { parameters, converged: true, atBound: [] } : null;
}

/** The bounds of the search. Those of parameters that follow the origin are widened by the factor `reach`. */
function boundsOf({ parameters }: LawDefinition, reach: number): Box {
  return {
    lower: parameters.map(({ lower, followsOrigin }) => (followsOrigin ? lower / reach : lower)),
    upper: parameters.map(({ upper, followsOrigin }) => (followsOrigin ? upper * reach : upper)),
  };
}

/** Fisher scoring, which for least squares is the method of Gauss and Newton. */
function scoring(
  ratesAt: (point: readonly number[]) => number[],
  point: readonly number[],
  steps: readonly number[],
  cells: readonly Cell[],
  criterion: Criterion,
): Quadratic {
  const rates = ratesAt(point);
  const slopes = point.map((value, j) => {
    const below = ratesAt(point.with(j, value - steps[j]));
    return ratesAt(point.with(j, value + steps[j])).map((above, i) => (above - below[i]) / (2 * steps[j]));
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

function startingValuesOf(cells: readonly Cell[]): StartingValues {
  const positive = cells.filter(({ mx }) => mx > 0);
  const lowest = Math.min(...positive.map(({ mx }) => mx));
  const older = positive.slice(Math.max(0, Math.min(Math.floor(0.4 * positive.length), positive.length - 3)));
  const middle = mean(older.map(({ z }) => z));
  const logRate = mean(older.map(({ mx }) => Math.log(mx)));
  const spread = sum(older.map(({ z }) => (z - middle) ** 2));
  const slope = clamp(sum(older.map(({ z, mx }) => (z - middle) * Math.log(mx))) / spread || 0, 0.03, 0.2);
  return { level: Math.exp(logRate - slope * middle), slope, middle, first: positive[0].mx, lowest };
}
