import type { Family } from "../../models/family.js";
import type { ModelSpec } from "../../models/model.js";
import type { Range } from "../../range.js";
import { belowOpenAge, needSingleAges, OLD_AGES } from "../default-cells.js";
import { checkBetween, checkOptions } from "../options.js";
import { estimateStructure } from "./estimate.js";
import * as models from "./models.js";
import type { Structure } from "./structure.js";
import { projectAgeCohort, projectPolynomials } from "./time-projection.js";

const MOST_COHORT_CELLS = 100;
const HIGHEST_DEGREES = { age: 10, time: 3 };
/** The cohort term of these models has no trend of its own, so it returns to its mean: Cairns and others (2011). */
const STATIONARY = [2, 0, 0] as const;

export const STRUCTURED_FAMILIES = {
  APC: structured("Age-period-cohort", models.APC),
  RENSHAW_HABERMAN: structured("Renshaw-Haberman", models.RENSHAW_HABERMAN, OLD_AGES),
  CBD: structured("Cairns-Blake-Dowd", models.CBD, OLD_AGES),
  M6: structured("M6", models.M6, OLD_AGES),
  M7: { ...structured("M7", models.M7, OLD_AGES), cohortOrder: STATIONARY },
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
    defaults(request, observed) {
      checkOptions(request, ["link", "minCohortCells"]);
      checkBetween(request.minCohortCells ?? 1, 1, MOST_COHORT_CELLS, "minCohortCells");
      const filled = { ...request, ages: request.ages ?? usualAges };
      return placesAges || request.link === "LOGIT" ? belowOpenAge(filled, observed) : filled;
    },
    fit(spec, surface, _observed, start) {
      if (structure.cohort) needSingleAges(spec, `${label} follows cohorts, so it`);
      return estimateStructure(structure, spec, surface, start);
    },
  };
}

function polynomial(): Family {
  return {
    label: "Polynomial GLM",
    estimators: ["POISSON", "WEIGHTED_LEAST_SQUARES"],
    defaults(request, observed) {
      checkOptions(request, ["link", "polynomial"]);
      const { age, time, interaction } = degreesOf(request);
      checkBetween(age, 1, HIGHEST_DEGREES.age, "polynomial", "ageDegree");
      checkBetween(time, 1, HIGHEST_DEGREES.time, "polynomial", "timeDegree");
      checkBetween(interaction, 0, age, "polynomial", "interactionDegree");
      const polynomial = { ageDegree: age, timeDegree: time, interactionDegree: interaction };
      return belowOpenAge({ ...request, polynomial, ages: request.ages ?? { from: 30, to: 89 } }, observed);
    },
    fit(spec, surface, _observed, start) {
      const degrees = degreesOf(spec);
      checkBetween(degrees.time, 1, spec.years.length - 1, "polynomial", "timeDegree");
      return estimateStructure(models.polynomialGlm(degrees), spec, surface, start);
    },
    project: (model, context) => projectPolynomials(model, context, degreesOf(model).time),
  };
}

function degreesOf({ polynomial = {} }: Pick<ModelSpec, "polynomial">): models.PolynomialDegrees {
  const { ageDegree: age = 4, timeDegree: time = 1, interactionDegree: interaction = Math.min(age, 2) } = polynomial;
  return { age, time, interaction };
}
