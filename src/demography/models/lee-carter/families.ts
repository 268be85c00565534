import { FIRST_MODERN_YEAR } from "../../families/default-cells.js";
import { checkOptions } from "../../families/options.js";
import type { Observed } from "../../observed/observed.js";
import { invalid } from "../../problem.js";
import { inRange } from "../../range.js";
import type { Family } from "../family.js";
import type { Estimate, Estimator, LeeCarterFamily, ModelRequest, ModelSpec } from "../model.js";
import { type Surface, surfaceOf } from "../surface.js";
import type { LeeCarter, LeeCarterFit } from "./constraints.js";
import { leeCarterByLeastSquares } from "./least-squares.js";
import { devianceRatio, mostLinearPeriod } from "./linear-period.js";
import { leeCarterByPoisson } from "./poisson.js";
import { matchIndex } from "./second-stage.js";
import { crossValidatedPenalty, smoothBx } from "./smooth-bx.js";
import { leeCarterBySumAndRegress, leeCarterBySvd } from "./svd.js";

const HALF_A_DEATH = 0.5;
const LARGEST_PENALTY = 1e15;
const SVD_FIRST: readonly Estimator[] = ["SVD", "POISSON", "WEIGHTED_LEAST_SQUARES", "SUM_AND_REGRESS"];

export const LEE_CARTER_FAMILIES: Record<LeeCarterFamily, Family> = {
  LEE_CARTER: {
    label: "Lee-Carter",
    estimators: ["POISSON", "SVD", "WEIGHTED_LEAST_SQUARES", "SUM_AND_REGRESS"],
    defaults: (request) => withDefaults(request, { secondStage: "NONE" }),
    choose: withPenalty,
    fit,
  },
  LEE_MILLER: {
    label: "Lee-Miller",
    estimators: SVD_FIRST,
    jumpOff: "OBSERVED",
    defaults(request, observed) {
      const modern = { from: FIRST_MODERN_YEAR, ...request.years };
      const hasModernYears = observed.years.filter((year) => inRange(year, modern)).length > 2;
      return withDefaults(hasModernYears ? { ...request, years: modern } : request, {
        secondStage: "LIFE_EXPECTANCY",
        zeroDeaths: HALF_A_DEATH,
      });
    },
    choose: withPenalty,
    fit,
  },
  BOOTH_MAINDONALD_SMITH: {
    label: "Booth-Maindonald-Smith",
    estimators: SVD_FIRST,
    defaults: (request) => withDefaults(request, { secondStage: "DEATHS_BY_AGE", zeroDeaths: HALF_A_DEATH }),
    choose(spec, observed) {
      const years = mostLinearPeriod(spec.years, (period) => {
        const surface = surfaceOf(observed, { grid: spec.grid, years: period });
        return devianceRatio(secondStage(firstStage(spec, surface), spec, surface, observed), surface);
      });
      return withPenalty({ ...spec, years }, observed);
    },
    fit,
  },
};

function withDefaults(request: ModelRequest, usual: Partial<ModelRequest>): ModelRequest {
  const { zeroDeaths = HALF_A_DEATH } = request;
  if (!(zeroDeaths > 0 && zeroDeaths <= 1))
    throw invalid(`zeroDeaths is ${zeroDeaths}; it must be above 0 and at most 1.`, "zeroDeaths");
  checkOptions(request, ["secondStage", "bxSmoothing"]);
  const penalty = request.bxSmoothing?.penalty ?? 0;
  if (!(penalty >= 0 && penalty <= LARGEST_PENALTY)) {
    const message = `The penalty is ${penalty}; it must be from 0 to ${LARGEST_PENALTY.toExponential()}.`;
    throw invalid(message, "bxSmoothing", "penalty");
  }
  return { ...usual, ...request };
}

function withPenalty(spec: ModelSpec, observed: Observed): ModelSpec {
  if (!spec.bxSmoothing || spec.bxSmoothing.penalty !== undefined) return spec;
  const surface = surfaceOf(observed, spec);
  const penalty = crossValidatedPenalty(firstStage(spec, surface), surface, spec.estimator);
  return { ...spec, bxSmoothing: { penalty } };
}

function fit(spec: ModelSpec, surface: Surface, observed: Observed, start?: Estimate): Estimate {
  const rough = firstStage(
    spec,
    surface,
    start?.converged && start.ax ? { ax: start.ax, ...start.terms[0] } : undefined,
  );
  const penalty = spec.bxSmoothing?.penalty;
  const smooth = penalty === undefined ? null : smoothBx(rough, surface, spec.estimator, penalty);
  const { ax, bx, kt, converged, warnings } = secondStage(smooth ?? rough, spec, surface, observed);
  const parameterCount = ax.length + (smooth?.bxCount ?? bx.length) + kt.length - 2;
  return { ax, terms: [{ bx, kt }], parameterCount, converged, warnings };
}

function firstStage({ estimator, zeroDeaths }: ModelSpec, surface: Surface, start?: LeeCarter): LeeCarterFit {
  if (estimator === "POISSON" && surface.counts) return leeCarterByPoisson(surface, surface.counts, start);
  if (estimator === "WEIGHTED_LEAST_SQUARES") return leeCarterByLeastSquares(surface);
  return estimator === "SUM_AND_REGRESS"
    ? leeCarterBySumAndRegress(surface, zeroDeaths)
    : leeCarterBySvd(surface, zeroDeaths);
}

function secondStage(first: LeeCarterFit, spec: ModelSpec, surface: Surface, { sex }: Observed): LeeCarterFit {
  const { secondStage: target = "NONE" } = spec;
  return target === "NONE" ? first : matchIndex(first, surface, target, sex);
}
