import { invalid } from "../../../../common/problem.js";
import { inRange } from "../../../../common/range.js";
import type { ObservedMortality } from "../../../observed/observed.js";
import { FIRST_MODERN_YEAR } from "../../default-cells.js";
import { describeFit } from "../../describe.js";
import { CELL_COST, type Family } from "../../family.js";
import type { Estimate, Estimator, JumpOff, ModelSpec, ResolvedModelSpec } from "../../model.js";
import { type Surface, surfaceOf } from "../../surface.js";
import type { LeeCarter, LeeCarterFit } from "./constraints.js";
import { leeCarterByLeastSquares } from "./least-squares.js";
import { devianceRatio, mostLinearPeriod } from "./linear-period.js";
import { leeCarterByPoisson, settlesQuickly } from "./poisson.js";
import { matchIndex, type SecondStage, TARGET_NAMES } from "./second-stage.js";
import { crossValidatedPenalty, smoothBx } from "./smooth-bx.js";
import { leeCarterBySumAndRegress, leeCarterBySvd } from "./svd.js";

export interface LeeCarterOptions {
  readonly secondStage?: SecondStage;
  /** The deaths that stand in for none, where the estimator needs a logarithm. */
  readonly zeroDeaths?: number;
  /** Without a penalty, cross-validation chooses one. */
  readonly bxSmoothing?: { readonly penalty?: number };
}

type Spec = ModelSpec & LeeCarterOptions;
type ResolvedSpec = ResolvedModelSpec & LeeCarterOptions;

const HALF_A_DEATH = 0.5;
const LARGEST_PENALTY = 1e15;
const SVD_FIRST: readonly Estimator[] = ["SVD", "POISSON", "WEIGHTED_LEAST_SQUARES", "SUM_AND_REGRESS"];

/** Lee and Carter (1992). */
export const LEE_CARTER: Family<LeeCarterOptions> = {
  ...variant("Lee-Carter", "FITTED"),
  estimators: ["POISSON", "SVD", "WEIGHTED_LEAST_SQUARES", "SUM_AND_REGRESS"],
  cost({ ages, years }, { bxSmoothing, secondStage = "NONE" }) {
    const unsmoothed = secondStage === "NONE" ? CELL_COST.quick : CELL_COST.light;
    return ages * years * (bxSmoothing ? CELL_COST.usual : unsmoothed);
  },
  isQuick: (spec, observed) =>
    spec.estimator === "POISSON" && spec.secondStage === "NONE" && !spec.bxSmoothing && settlesQuickly(spec, observed),
  defaults: (request) => withDefaults(request, { secondStage: "NONE" }),
};

/** Lee and Miller (2001). */
export const LEE_MILLER: Family<LeeCarterOptions> = {
  ...variant("Lee-Miller", "OBSERVED"),
  cost: ({ ages, years }) => ages * years * CELL_COST.light,
  defaults(request, observed) {
    const modern = { from: FIRST_MODERN_YEAR, ...request.years };
    const hasModernYears = observed.years.filter((year) => inRange(year, modern)).length > 2;
    return withDefaults(hasModernYears ? { ...request, years: modern } : request, {
      secondStage: "LIFE_EXPECTANCY",
      zeroDeaths: HALF_A_DEATH,
    });
  },
};

/** Booth, Maindonald and Smith (2002). */
export const BOOTH_MAINDONALD_SMITH: Family<LeeCarterOptions> = {
  ...variant("Booth-Maindonald-Smith", "FITTED"),
  cost: ({ ages, years }) => ages * years * CELL_COST.usual,
  defaults: (request) => withDefaults(request, { secondStage: "DEATHS_BY_AGE", zeroDeaths: HALF_A_DEATH }),
  choose(spec, observed) {
    const years = mostLinearPeriod(spec.years, (period) => {
      const surface = surfaceOf(observed, { grid: spec.grid, years: period });
      return devianceRatio(secondStage(firstStage(spec, surface), spec, surface, observed), surface);
    });
    return withPenalty({ ...spec, years }, observed);
  },
};

/** What the three have in common. */
function variant(label: string, jumpOff: JumpOff): Omit<Family<LeeCarterOptions>, "cost"> {
  return {
    label,
    estimators: SVD_FIRST,
    options: ["secondStage", "zeroDeaths", "bxSmoothing"],
    traits: {
      jumpOff,
      isCoherent: false,
      suitsSparseCounts: false,
      dampsTrend: false,
      hasFewFactors: true,
      refitShare: 1,
    },
    indexCount: () => 1,
    describe(model) {
      const { secondStage = "NONE", bxSmoothing } = model;
      const matched = secondStage === "NONE" ? [] : [`kt matched to ${TARGET_NAMES[secondStage]}`];
      return describeFit(label, model, bxSmoothing ? ["bx smoothed", ...matched] : matched);
    },
    needsCounts({ secondStage }) {
      if (secondStage !== "TOTAL_DEATHS" && secondStage !== "DEATHS_BY_AGE") return null;
      const wayOut = "Use LEE_MILLER, which matches life expectancy";
      return { what: "Matching the index to deaths", wayOut, field: "secondStage" };
    },
    choose: withPenalty,
    fit,
  };
}

function withDefaults(request: Spec, usual: Partial<Spec>): Spec {
  const { zeroDeaths = HALF_A_DEATH } = request;
  if (!(zeroDeaths > 0 && zeroDeaths <= 1))
    throw invalid(`zeroDeaths is ${zeroDeaths}; it must be above 0 and at most 1.`, "zeroDeaths");
  const penalty = request.bxSmoothing?.penalty ?? 0;
  if (!(penalty >= 0 && penalty <= LARGEST_PENALTY)) {
    const message = `The penalty is ${penalty}; it must be from 0 to ${LARGEST_PENALTY.toExponential()}.`;
    throw invalid(message, "bxSmoothing", "penalty");
  }
  return { ...usual, ...request };
}

function withPenalty(spec: ResolvedSpec, observed: ObservedMortality): ResolvedSpec {
  if (!spec.bxSmoothing || spec.bxSmoothing.penalty !== undefined) return spec;
  const surface = surfaceOf(observed, spec);
  const penalty = crossValidatedPenalty(firstStage(spec, surface), surface, spec.estimator);
  return { ...spec, bxSmoothing: { penalty } };
}

function fit(spec: ResolvedSpec, surface: Surface, observed: ObservedMortality, start?: Estimate): Estimate {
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

function firstStage({ estimator, zeroDeaths }: ResolvedSpec, surface: Surface, start?: LeeCarter): LeeCarterFit {
  if (estimator === "POISSON" && surface.counts) return leeCarterByPoisson(surface, surface.counts, start);
  if (estimator === "WEIGHTED_LEAST_SQUARES") return leeCarterByLeastSquares(surface);
  return estimator === "SUM_AND_REGRESS"
    ? leeCarterBySumAndRegress(surface, zeroDeaths)
    : leeCarterBySvd(surface, zeroDeaths);
}

function secondStage(
  first: LeeCarterFit,
  spec: ResolvedSpec,
  surface: Surface,
  { sex }: ObservedMortality,
): LeeCarterFit {
  const { secondStage: target = "NONE" } = spec;
  return target === "NONE" ? first : matchIndex(first, surface, target, sex);
}
