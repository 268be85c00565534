import { Problem } from "../../../../common/problem.js";
import { ageLabel } from "../../../core/ages.js";
import { leftOutWarnings, type Surface } from "../../surface.js";
import { type LeeCarter, type LeeCarterFit, normalise, notConverged } from "./constraints.js";

/** Log rates and their weights, laid out like a surface. A cell without weight has a value of zero. */
export interface WeightedCells {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** One age's weighted regression on the index. */
export interface AgeLine {
  readonly meanValue: number;
  readonly meanIndex: number;
  readonly slope: number;
  /** The weighted sum of squares of the index, to which the slope's precision is proportional. */
  readonly information: number;
}

const MAX_SWEEPS = 1000;
/** Converged when a sweep moves no log rate by more than this. */
const TOLERANCE = 1e-10;

/** Wilmoth (1993): each log rate weighs as much as its deaths, or without counts as much as any other. */
export function leeCarterByLeastSquares(surface: Surface): LeeCarterFit {
  const { grid, years } = surface;
  const cells = logRateCells(surface, true);
  const kt = years.map(() => 0);
  const lines = regressAges(cells, kt);
  const empty = lines.findIndex((line) => Number.isNaN(line.meanValue));
  if (empty >= 0) {
    const message = `Age ${ageLabel(grid, empty)} has no rate above zero in any fitted year. Fit ages that leave it out.`;
    throw new Problem("NO_LOG_RATE", message, { field: ["ages"] });
  }
  const start = { ax: lines.map((line) => line.meanValue), bx: lines.map(() => 1), kt };
  const fit = sweepUntilSettled(surface, start, (current) => {
    const index = regressYears(cells, current);
    const ages = regressAges(cells, index);
    const slopes = ages.map(({ slope, information }, x) => (information > 0 ? slope : current.bx[x]));
    return withSlopes(ages, slopes, index);
  });
  return { ...fit, warnings: [...leftOutWarnings(cells.weights), ...fit.warnings] };
}

export function logRateCells({ mx, counts }: Surface, byDeaths: boolean): WeightedCells {
  return {
    values: mx.map((rate) => (rate > 0 ? Math.log(rate) : 0)),
    weights: mx.map((rate, cell) => (rate > 0 ? (byDeaths && counts ? counts.deaths[cell] : 1) : 0)),
  };
}

export function sweepUntilSettled(
  { grid }: Surface,
  start: LeeCarter,
  sweep: (fit: LeeCarter) => LeeCarter,
): LeeCarterFit {
  let fit = start;
  let changes = start.ax.map(() => 0);
  for (let count = 0; count < MAX_SWEEPS; count++) {
    const next = sweep(fit);
    const moved = changesByAge(fit, next);
    if (!moved.every(Number.isFinite)) break;
    changes = moved;
    fit = next;
    if (Math.max(...changes) < TOLERANCE) return { ...normalise(fit), converged: true, warnings: [] };
  }
  const age = ageLabel(grid, changes.indexOf(Math.max(...changes)));
  const warnings = [notConverged(`age ${age} has too little data to fix its trend`)];
  return { ...normalise(fit), converged: false, warnings };
}

/** The best index for the given ax and bx. */
export function regressYears({ values, weights }: WeightedCells, { ax, bx, kt }: LeeCarter): number[] {
  return kt.map((current, t) => {
    let products = 0;
    let squares = 0;
    for (let x = 0, cell = t; x < ax.length; x++, cell += kt.length) {
      products += weights[cell] * bx[x] * (values[cell] - ax[x]);
      squares += weights[cell] * bx[x] * bx[x];
    }
    return squares > 0 ? products / squares : current;
  });
}

export function regressAges({ values, weights }: WeightedCells, kt: readonly number[]): AgeLine[] {
  const lines: AgeLine[] = [];
  for (let row = 0; row < values.length; row += kt.length) {
    let total = 0;
    let meanValue = 0;
    let meanIndex = 0;
    for (let t = 0; t < kt.length; t++) {
      total += weights[row + t];
      meanValue += weights[row + t] * values[row + t];
      meanIndex += weights[row + t] * kt[t];
    }
    meanValue /= total;
    meanIndex /= total;
    let products = 0;
    let squares = 0;
    for (let t = 0; t < kt.length; t++) {
      products += weights[row + t] * (kt[t] - meanIndex) * (values[row + t] - meanValue);
      squares += weights[row + t] * (kt[t] - meanIndex) ** 2;
    }
    const information = squares > 1e-20 * total ? squares : 0;
    lines.push({ meanValue, meanIndex, slope: information > 0 ? products / information : 0, information });
  }
  return lines;
}

/** The best ax for the given bx and index. */
export function withSlopes(lines: readonly AgeLine[], bx: readonly number[], kt: readonly number[]): LeeCarter {
  return { ax: lines.map(({ meanValue, meanIndex }, x) => meanValue - bx[x] * meanIndex), bx, kt };
}

/** The most that any year's log rate has moved, at each age. */
export function changesByAge(before: LeeCarter, after: LeeCarter): number[] {
  return after.ax.map((level, x) => {
    let largest = 0;
    for (let t = 0; t < after.kt.length; t++) {
      const change = level + after.bx[x] * after.kt[t] - before.ax[x] - before.bx[x] * before.kt[t];
      largest = Math.max(largest, Math.abs(change));
    }
    return largest;
  });
}
