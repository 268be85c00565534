import { checkBetween } from "../../limits.js";
import type { Family } from "../../models/family.js";
import type { ModelSpec } from "../../models/model.js";
import type { Range } from "../../range.js";
import { belowOpenAge, modernYears, needSingleAges, OLD_AGES } from "../default-cells.js";
import { checkOptions } from "../options.js";
import { ALONG_RIDGE, type CohortTrendRule, cohortSlope, INTO_AGE_CURVE } from "./cohort-trend.js";
import { estimateStructure } from "./estimate.js";
import * as models from "./models.js";
import type { Structure } from "./structure.js";
import { projectAgeCohort, projectPolynomials } from "./time-projection.js";

const MOST_COHORT_CELLS = 100;
const HIGHEST_DEGREES = { age: 10, time: 3 };
/** The cohort term of these models has no trend of its own, so it returns to its mean: Cairns and others (2011). */
const STATIONARY = [2, 0, 0] as const;
const TREND_MOVED = {
  code: "COHORT_TREND_MOVED",
  message:
    "The period and cohort terms had steep trends that offset each other. For the forecast, the trend of gc was moved into the other terms; the fitted rates are the same.",
};

export const STRUCTURED_FAMILIES = {
  APC: structured("Age-period-cohort", models.APC),
  RENSHAW_HABERMAN: movingCohortTrend("Renshaw-Haberman", models.RENSHAW_HABERMAN, ALONG_RIDGE),
  CBD: structured("Cairns-Blake-Dowd", models.CBD, OLD_AGES),
  M6: movingCohortTrend("M6", models.M6, INTO_AGE_CURVE),
  M7: { ...movingCohortTrend("M7", models.M7, INTO_AGE_CURVE), cohortOrder: STATIONARY },
  PLAT: { ...structured("Plat", models.PLAT, { from: 20, to: 89 }), cohortOrder: STATIONARY },
  PLAT_REDUCED: { ...structured("Reduced Plat", models.PLAT_REDUCED, OLD_AGES), cohortOrder: STATIONARY },
  LEE_CARTER_TWO_TERM: structured("Two-term Lee-Carter", models.LEE_CARTER_TWO_TERM),
  AGE_COHORT: { ...structured("Age-cohort", models.AGE_COHORT, { from: 30, to: 89 }), project: projectAgeCohort },
  REDUCTION_FACTORS: {
    ...structured("Reduction factors", models.REDUCTION_FACTORS),
    project: (model, context) => projectPolynomials(model, context, 1),
  },
  POLYNOMIAL_GLM: polynomial(),
} satisfies Record<string, Family>;

function structured(label: string, structure: Structure, usualAges?: Range): Family {
  const placesAges = structure.cohort !== undefined || structure.terms.some(({ age }) => age !== "FREE");
  return {
    label,
    estimators: ["POISSON", "WEIGHTED_LEAST_SQUARES"],
    whenForecast: modernYears,
    defaults(request, observed) {
      checkOptions(request, ["link", "minCohortCells"]);
      checkBetween(request.minCohortCells, [1, MOST_COHORT_CELLS], "minCohortCells");
      const filled = { ...request, ages: request.ages ?? usualAges };
      return placesAges || request.link === "LOGIT" ? belowOpenAge(filled, observed) : filled;
    },
    fit(spec, surface, _observed, start) {
      if (structure.cohort) needSingleAges(spec, `${label} follows cohorts, so it`);
      return estimateStructure(structure, spec, surface, start);
    },
  };
}

function movingCohortTrend(label: string, structure: Structure, rule: CohortTrendRule): Family {
  const plain = structured(label, structure, OLD_AGES);
  return {
    ...plain,
    whenForecast: (request, observed) => ({ ...modernYears(request, observed), movesCohortTrend: true }),
    fit(spec, surface, observed, earlier) {
      // The refits of a bootstrap take the form of the first fit.
      const wasMoved = earlier?.warnings.some(({ code }) => code === TREND_MOVED.code);
      const estimate = plain.fit(spec, surface, observed, wasMoved ? undefined : earlier);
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

function polynomial(): Family {
  return {
    label: "Polynomial GLM",
    estimators: ["POISSON", "WEIGHTED_LEAST_SQUARES"],
    whenForecast: modernYears,
    defaults(request, observed) {
      checkOptions(request, ["link", "polynomial"]);
      const { age, time, interaction } = degreesOf(request);
      checkBetween(age, [1, HIGHEST_DEGREES.age], "polynomial", "ageDegree");
      checkBetween(time, [1, HIGHEST_DEGREES.time], "polynomial", "timeDegree");
      checkBetween(interaction, [0, age], "polynomial", "interactionDegree");
      const polynomial = { ageDegree: age, timeDegree: time, interactionDegree: interaction };
      return belowOpenAge({ ...request, polynomial, ages: request.ages ?? { from: 30, to: 89 } }, observed);
    },
    fit(spec, surface, _observed, start) {
      const degrees = degreesOf(spec);
      checkBetween(degrees.time, [1, spec.years.length - 1], "polynomial", "timeDegree");
      return estimateStructure(models.polynomialGlm(degrees), spec, surface, start);
    },
    project: (model, context) => projectPolynomials(model, context, degreesOf(model).time),
  };
}

function degreesOf({ polynomial = {} }: Pick<ModelSpec, "polynomial">): models.PolynomialDegrees {
  const { ageDegree: age = 4, timeDegree: time = 1, interactionDegree: interaction = Math.min(age, 2) } = polynomial;
  return { age, time, interaction };
}
