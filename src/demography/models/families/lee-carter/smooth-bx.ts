import { mean, sequence, sum } from "../../../../numerics/arrays.js";
import { effectiveParameters, whittakerSolver } from "../../../../numerics/whittaker.js";
import type { Estimator } from "../../model.js";
import type { Surface } from "../../surface.js";
import type { LeeCarter, LeeCarterFit } from "./constraints.js";
import {
  type AgeLine,
  logRateCells,
  regressAges,
  regressYears,
  sweepUntilSettled,
  type WeightedCells,
  withSlopes,
} from "./least-squares.js";

/** Candidate penalties, as powers of ten of the mean information about a slope. */
const CANDIDATE_POWERS = sequence(-4, 6, 0.25);

/**
 * Delwarde, Denuit and Eilers (2007): the estimator's own criterion, with a penalty on the squared second differences
 * of bx, under `sum(bx) = 1`. Also gives the number of parameters that the smooth bx is worth.
 */
export function smoothBx(
  rough: LeeCarterFit,
  surface: Surface,
  estimator: Estimator,
  penalty: number,
): LeeCarterFit & { bxCount: number } {
  const cellsAt = workingCells(surface, estimator);
  const information = (fit: LeeCarter): number[] => regressAges(cellsAt(fit), fit.kt).map((line) => line.information);
  if (penalty === 0 || !canSmooth(information(rough))) return { ...rough, bxCount: rough.bx.length };

  const smooth = sweepUntilSettled(surface, rough, (fit) => {
    const cells = cellsAt(fit);
    const kt = regressYears(cells, fit);
    const lines = regressAges(cells, kt);
    return withSlopes(lines, slopesAddingToOne(lines, penalty), kt);
  });
  const kept = rough.warnings.filter((warning) => warning.code !== "NOT_CONVERGED" || !smooth.converged);
  const bxCount = effectiveParameters(information(smooth), penalty);
  return { ...smooth, warnings: [...kept, ...smooth.warnings], bxCount };
}

/** Generalised cross-validation over the cells, with the index held at its unsmoothed values. */
export function crossValidatedPenalty(rough: LeeCarter, surface: Surface, estimator: Estimator): number {
  const cells = workingCells(surface, estimator)(rough);
  const lines = regressAges(cells, rough.kt);
  const weights = lines.map((line) => line.information);
  if (!canSmooth(weights)) return 0;

  const { ax, bx, kt } = withSlopes(
    lines,
    lines.map((line) => line.slope),
    rough.kt,
  );
  let squares = 0;
  let freedom = 2 - ax.length - kt.length;
  cells.weights.forEach((weight, cell) => {
    const x = Math.floor(cell / kt.length);
    squares += weight * (cells.values[cell] - ax[x] - bx[x] * kt[cell % kt.length]) ** 2;
    if (weight > 0) freedom++;
  });

  const penalties = CANDIDATE_POWERS.map((power) => mean(weights) * 10 ** power);
  const scores = penalties.map((penalty) => {
    const smooth = whittakerSolver(weights, penalty)(bx.map((slope, x) => slope * weights[x]));
    const added = sum(smooth.map((slope, x) => weights[x] * (slope - bx[x]) ** 2));
    return (squares + added) / Math.max(1, freedom - effectiveParameters(weights, penalty)) ** 2;
  });
  return penalties[scores.indexOf(Math.min(...scores))];
}

function canSmooth(information: readonly number[]): boolean {
  return information.filter((each) => each > 0).length > 2;
}

/** The second solution is the direction in which a Lagrange multiplier moves the first. */
function slopesAddingToOne(lines: readonly AgeLine[], penalty: number): number[] {
  const solve = whittakerSolver(
    lines.map((line) => line.information),
    penalty,
  );
  const free = solve(lines.map((line) => line.information * line.slope));
  const direction = solve(lines.map(() => 1));
  const multiplier = (1 - sum(free)) / sum(direction);
  return free.map((slope, x) => slope + multiplier * direction[x]);
}

/** The least-squares problem that an estimator solves; for Poisson likelihood, the one that it resembles near a fit. */
function workingCells(surface: Surface, estimator: Estimator): (fit: LeeCarter) => WeightedCells {
  const { counts } = surface;
  if (estimator !== "POISSON" || !counts) {
    const cells = logRateCells(surface, estimator === "WEIGHTED_LEAST_SQUARES");
    return () => cells;
  }
  const { deaths, exposure } = counts;
  return ({ ax, bx, kt }) => {
    const values = new Float64Array(deaths.length);
    const weights = new Float64Array(deaths.length);
    for (let x = 0, cell = 0; x < ax.length; x++) {
      for (let t = 0; t < kt.length; t++, cell++) {
        const logRate = ax[x] + bx[x] * kt[t];
        const expected = exposure[cell] * Math.exp(logRate);
        // Any weight leads to the same optimum. This one bounds the step where few deaths were expected.
        weights[cell] = Math.max(expected, deaths[cell] / 2);
        if (weights[cell] > 0) values[cell] = logRate + (deaths[cell] - expected) / weights[cell];
      }
    }
    return { values, weights };
  };
}
