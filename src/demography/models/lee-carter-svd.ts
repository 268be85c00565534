import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { mean } from "../../numerics/arrays.js";
import { ageLabel } from "../ages.js";
import { Problem } from "../problem.js";
import { normaliseLeeCarter } from "./lee-carter-constraints.js";
import type { Estimate } from "./model.js";
import type { Surface } from "./surface.js";

/** Lee and Carter (1992), first stage: the leading singular vectors of the centred log rates. */
export function leeCarterBySvd(surface: Surface): Estimate {
  const logRates = logRatesByAge(surface);
  const ax = logRates.map(mean);
  const centred = new Matrix(logRates.map((row, x) => row.map((value) => value - ax[x])));
  const svd = new SingularValueDecomposition(centred, { autoTranspose: true });
  const [strength] = svd.diagonal;
  // Rates that never change leave the age pattern arbitrary.
  const bx = strength > 1e-12 ? svd.leftSingularVectors.getColumn(0) : ax.map(() => 1);
  const kt = svd.rightSingularVectors.getColumn(0).map((value) => value * strength);
  return { ...normaliseLeeCarter(ax, bx, kt), converged: true, warnings: [] };
}

function logRatesByAge({ grid, years, mx, counts }: Surface): number[][] {
  return grid.ages.map((_, x) =>
    years.map((year, t) => {
      const rate = mx[x * years.length + t];
      if (rate > 0) return Math.log(rate);
      const wayOut = counts
        ? "Use estimator POISSON, which takes such cells as they are"
        : "Leave out that age or year";
      throw new Problem(
        "NO_LOG_RATE",
        `The rate at age ${ageLabel(grid, x)} in ${year} is ${rate === 0 ? "zero" : "missing"}, and SVD needs its logarithm. ${wayOut}.`,
        { field: ["estimator"] },
      );
    }),
  );
}
