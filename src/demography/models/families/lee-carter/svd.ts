import { Problem, type Warning } from "../../../../common/problem.js";
import { dot, mean, sum } from "../../../../numerics/arrays.js";
import { leadingSingularVector } from "../../../../numerics/singular-vector.js";
import { ageLabel } from "../../../core/ages.js";
import type { Surface } from "../../surface.js";
import { type LeeCarter, type LeeCarterFit, normalise } from "./constraints.js";

/** Lee and Carter (1992), first stage: the leading singular vectors of the centred log rates. */
export function leeCarterBySvd(surface: Surface, zeroDeaths?: number): LeeCarterFit {
  const { ax, centred, warnings } = centredLogRates(surface, "SVD", zeroDeaths);
  return { ...regressOnIndex(ax, centred, leadingSingularVector(centred)), converged: true, warnings };
}

/** Their approximation to it: the index is the sum of the centred log rates over the ages. */
export function leeCarterBySumAndRegress(surface: Surface, zeroDeaths?: number): LeeCarterFit {
  const { ax, centred, warnings } = centredLogRates(surface, "SUM_AND_REGRESS", zeroDeaths);
  const kt = surface.years.map((_, t) => sum(centred.map((row) => row[t])));
  return { ...regressOnIndex(ax, centred, kt), converged: true, warnings };
}

function regressOnIndex(ax: number[], centred: readonly number[][], kt: number[]): LeeCarter {
  const squares = dot(kt, kt);
  // Rates that never change leave the age pattern arbitrary.
  const isStill = squares < 1e-24 || centred.every((row) => dot(row, row) < 1e-24);
  const parameters = isStill
    ? { ax, bx: ax.map(() => 1), kt: kt.map(() => 0) }
    : { ax, bx: centred.map((row) => dot(row, kt) / squares), kt };
  return normalise(parameters);
}

function centredLogRates(
  { grid, years, mx, counts }: Surface,
  estimator: string,
  zeroDeaths?: number,
): { ax: number[]; centred: number[][]; warnings: Warning[] } {
  const replaced: string[] = [];
  const logRates = grid.ages.map((_, x) =>
    years.map((year, t) => {
      const rate = mx[x * years.length + t];
      if (rate > 0) return Math.log(rate);
      if (rate === 0 && counts && zeroDeaths) {
        replaced.push(`age ${ageLabel(grid, x)} in ${year}`);
        return Math.log(zeroDeaths / counts.exposure[x * years.length + t]);
      }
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
  const others = replaced.length > 1 ? ` and ${replaced.length - 1} more` : "";
  const message = `${estimator} needs logarithms, so ${zeroDeaths} deaths stand in for none at ${replaced[0]}${others}.`;
  const warnings: Warning[] = replaced.length > 0 ? [{ code: "ZEROS_REPLACED", message }] : [];
  return { ax, centred: logRates.map((row, x) => row.map((value) => value - ax[x])), warnings };
}
