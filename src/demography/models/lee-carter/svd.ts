import { mean, sum } from "../../../numerics/arrays.js";
import { dot, leadingSingularVector } from "../../../numerics/singular-vector.js";
import { ageLabel } from "../../ages.js";
import { Problem } from "../../problem.js";
import type { Surface } from "../surface.js";
import { type LeeCarterFit, normalise } from "./constraints.js";

/** Lee and Carter (1992), first stage: the leading singular vectors of the centred log rates. */
export function leeCarterBySvd(surface: Surface): LeeCarterFit {
  const { ax, centred } = centredLogRates(surface, "SVD");
  return regressOnIndex(ax, centred, leadingSingularVector(centred));
}

/** Their approximation to it: the index is the sum of the centred log rates over the ages. */
export function leeCarterBySumAndRegress(surface: Surface): LeeCarterFit {
  const { ax, centred } = centredLogRates(surface, "SUM_AND_REGRESS");
  const kt = surface.years.map((_, t) => sum(centred.map((row) => row[t])));
  return regressOnIndex(ax, centred, kt);
}

function regressOnIndex(ax: number[], centred: readonly number[][], kt: number[]): LeeCarterFit {
  const squares = dot(kt, kt);
  // Rates that never change leave the age pattern arbitrary.
  const isStill = squares < 1e-24 || centred.every((row) => dot(row, row) < 1e-24);
  const parameters = isStill
    ? { ax, bx: ax.map(() => 1), kt: kt.map(() => 0) }
    : { ax, bx: centred.map((row) => dot(row, kt) / squares), kt };
  return { ...normalise(parameters), converged: true, warnings: [] };
}

function centredLogRates(
  { grid, years, mx, counts }: Surface,
  estimator: string,
): { ax: number[]; centred: number[][] } {
  const logRates = grid.ages.map((_, x) =>
    years.map((year, t) => {
      const rate = mx[x * years.length + t];
      if (rate > 0) return Math.log(rate);
      const wayOut = counts
        ? "Use estimator POISSON, which takes such cells as they are"
        : "Leave out that age or year, or use estimator WEIGHTED_LEAST_SQUARES, which passes over such cells";
      throw new Problem(
        "NO_LOG_RATE",
        `The rate at age ${ageLabel(grid, x)} in ${year} is ${rate === 0 ? "zero" : "missing"}, and ${estimator} needs its logarithm. ${wayOut}.`,
        { field: ["estimator"] },
      );
    }),
  );
  const ax = logRates.map(mean);
  return { ax, centred: logRates.map((row, x) => row.map((value) => value - ax[x])) };
}
