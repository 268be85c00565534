import { checkBetween } from "../../../../common/limits.js";
import type { Warning } from "../../../../common/problem.js";
import type { Range } from "../../../../common/range.js";
import { modernYears, needSingleAges, OLD_AGES } from "../../default-cells.js";
import { CELL_COST, type Family, type FamilyTraits, type SurfaceSize } from "../../family.js";
import type { ModelSpec } from "../../model.js";
import { ALONG_RIDGE, type CohortTrendRule, cohortSlope, INTO_AGE_CURVE } from "./cohort-trend.js";
import { estimateStructure, type StructureOptions, type UnexplainedLevels } from "./estimate.js";
import type { Structure } from "./structure.js";
import {
  AGE_COHORT_STRUCTURE,
  APC_STRUCTURE,
  CBD_STRUCTURE,
  LEE_CARTER_TWO_TERM_STRUCTURE,
  M6_STRUCTURE,
  M7_STRUCTURE,
  PLAT_REDUCED_STRUCTURE,
  PLAT_STRUCTURE,
  type PolynomialDegrees,
  polynomialGlm,
  REDUCTION_FACTORS_STRUCTURE,
  RENSHAW_HABERMAN_STRUCTURE,
} from "./structures.js";
import { projectAgeCohort, projectPolynomials } from "./time-projection.js";

interface CohortOptions extends StructureOptions, Pick<ModelSpec, "cohortModel"> {
  /** Set for a forecast, which cannot carry a steep trend in a cohort term forward. */
  readonly movesCohortTrend?: boolean;
}

interface PolynomialOptions extends Pick<StructureOptions, "link"> {
  readonly polynomial?: {
    readonly ageDegree?: number;
    readonly timeDegree?: number;
    readonly interactionDegree?: number;
  };
}

type StructuredFamily = Family<CohortOptions, UnexplainedLevels>;

const MOST_COHORT_CELLS = 100;
const HIGHEST_DEGREES = { age: 10, time: 3 };
/** The cohort term of these models has no trend of its own, so it returns to its mean: Cairns and others (2011). */
const STATIONARY = [2, 0, 0] as const;
const TREND_MOVED: Warning = {
  code: "COHORT_TREND_MOVED",
  message:
    "The period and cohort terms had steep trends that offset each other. For the forecast, the trend of gc was moved into the other terms; the fitted rates are the same.",
};

const TRAITS: FamilyTraits = {
  jumpOff: "FITTED",
  isCoherent: false,
  suitsSparseCounts: false,
  dampsTrend: false,
  hasFewFactors: false,
  refitShare: 1,
};
const lightCost = ({ ages, years }: SurfaceSize): number => ages * years * CELL_COST.light;

export const APC = structured("Age-period-cohort", APC_STRUCTURE);
export const RENSHAW_HABERMAN = movingCohortTrend("Renshaw-Haberman", RENSHAW_HABERMAN_STRUCTURE, ALONG_RIDGE);
export const CBD: StructuredFamily = { ...structured("Cairns-Blake-Dowd", CBD_STRUCTURE, OLD_AGES), cost: lightCost };
export const M6 = movingCohortTrend("M6", M6_STRUCTURE, INTO_AGE_CURVE);
export const M7: StructuredFamily = {
  ...movingCohortTrend("M7", M7_STRUCTURE, INTO_AGE_CURVE),
  cohortOrder: STATIONARY,
};
export const PLAT: StructuredFamily = {
  ...structured("Plat", PLAT_STRUCTURE, { from: 20, to: 89 }),
  cohortOrder: STATIONARY,
};
export const PLAT_REDUCED: StructuredFamily = {
  ...structured("Reduced Plat", PLAT_REDUCED_STRUCTURE, OLD_AGES),
  cohortOrder: STATIONARY,
};

export const LEE_CARTER_TWO_TERM: StructuredFamily = {
  ...structured("Two-term Lee-Carter", LEE_CARTER_TWO_TERM_STRUCTURE),
  // A refit starts from the first fit, where that one is built up from simpler models.
  traits: { ...TRAITS, refitShare: 0.55 },
  cost: ({ ages, years }) => ages * years * CELL_COST.heavy,
};

export const AGE_COHORT: StructuredFamily = {
  ...structured("Age-cohort", AGE_COHORT_STRUCTURE, { from: 30, to: 89 }),
  cost: lightCost,
  project: projectAgeCohort,
};

export const REDUCTION_FACTORS: StructuredFamily = {
  ...structured("Reduction factors", REDUCTION_FACTORS_STRUCTURE),
  cost: lightCost,
  project: (model, context) => projectPolynomials(model, context, 1),
};

export const POLYNOMIAL_GLM = polynomial();

function structured(label: string, structure: Structure, usualAges?: Range): StructuredFamily {
  const placesAges = structure.cohort !== undefined || structure.terms.some(({ age }) => age !== "FREE");
  return {
    label,
    estimators: ["POISSON", "WEIGHTED_LEAST_SQUARES"],
    options: ["link", "minCohortCells", ...(structure.cohort ? (["cohortModel"] as const) : [])],
    traits: TRAITS,
    indexCount: () => structure.terms.filter(({ period }) => period === "FREE").length,
    cost: ({ ages, years }) => ages * years * CELL_COST.usual,
    whenForecast: modernYears,
    defaults(request) {
      checkBetween(request.minCohortCells, [1, MOST_COHORT_CELLS], "minCohortCells");
      const filled = { ...request, ages: request.ages ?? usualAges };
      return { ...filled, needsClosedAges: placesAges || request.link === "LOGIT" };
    },
    fit(spec, surface, _observed, start) {
      if (structure.cohort) needSingleAges(spec, `${label} follows cohorts, so it`);
      return estimateStructure(structure, spec, surface, start);
    },
  };
}

function movingCohortTrend(label: string, structure: Structure, rule: CohortTrendRule): StructuredFamily {
  const plain = structured(label, structure, OLD_AGES);
  return {
    ...plain,
    whenForecast: (request, observed) => ({ ...modernYears(request, observed), movesCohortTrend: true }),
    fit(spec, surface, observed, earlier) {
      // The refits of a bootstrap take the form of the first fit.
      const wasMoved = earlier?.warnings.some(({ code }) => code === TREND_MOVED.code);
      // Moved terms are no optimum of this structure, so a refit cannot start from them.
      const estimate = plain.fit(
        spec,
        surface,
        observed,
        earlier && wasMoved ? { ...earlier, converged: false } : earlier,
      );
      const { cohort, warnings } = estimate;
      if (!spec.movesCohortTrend || !cohort) return estimate;
      const slope = cohortSlope(cohort, structure.cohort?.absorbedDegree ?? 0);
      const moves = wasMoved ?? Math.abs(slope) > rule.steepest;
      if (!moves) return estimate;
      return {
        ...estimate,
        ...rule.move(estimate, { ages: spec.grid.ages, years: spec.years, birthYears: cohort.birthYears }, structure),
        warnings: [...warnings.filter(({ code }) => code !== "WEAKLY_IDENTIFIED"), TREND_MOVED],
      };
    },
  };
}

function polynomial(): Family<PolynomialOptions, UnexplainedLevels> {
  return {
    label: "Polynomial GLM",
    estimators: ["POISSON", "WEIGHTED_LEAST_SQUARES"],
    options: ["link", "polynomial"],
    traits: TRAITS,
    indexCount: () => 0,
    cost: lightCost,
    whenForecast: modernYears,
    defaults(request) {
      const { age, time, interaction } = degreesOf(request);
      checkBetween(age, [1, HIGHEST_DEGREES.age], "polynomial", "ageDegree");
      checkBetween(time, [1, HIGHEST_DEGREES.time], "polynomial", "timeDegree");
      checkBetween(interaction, [0, age], "polynomial", "interactionDegree");
      const polynomial = { ageDegree: age, timeDegree: time, interactionDegree: interaction };
      return { ...request, polynomial, ages: request.ages ?? { from: 30, to: 89 }, needsClosedAges: true };
    },
    fit(spec, surface, _observed, start) {
      const degrees = degreesOf(spec);
      checkBetween(degrees.time, [1, spec.years.length - 1], "polynomial", "timeDegree");
      return estimateStructure(polynomialGlm(degrees), spec, surface, start);
    },
    project: (model, context) => projectPolynomials(model, context, degreesOf(model).time),
  };
}

function degreesOf({ polynomial = {} }: PolynomialOptions): PolynomialDegrees {
  const { ageDegree: age = 4, timeDegree: time = 1, interactionDegree: interaction = Math.min(age, 2) } = polynomial;
  return { age, time, interaction };
}
