import { Problem, type Warning } from "../../../../common/problem.js";
import { sum } from "../../../../numerics/arrays.js";
import { poissonDeviance } from "../../../../numerics/poisson.js";
import { ageLabel } from "../../../core/ages.js";
import type { Estimate, Goodness, Link, ResolvedModelSpec } from "../../model.js";
import type { Surface } from "../../surface.js";
import { type Cells, cellsOf } from "./cells.js";
import { constraintCount, identify } from "./identify.js";
import { BINOMIAL, LEAST_SQUARES } from "./likelihood.js";
import { maximise, type Optimum } from "./maximise.js";
import { startOf } from "./start.js";
import { type Parameters, parametersOf, partsOf, type Structure, unknownsOf } from "./structure.js";

export interface StructureOptions {
  readonly link?: Link;
  /** Cohorts with fewer cells than this are left out. */
  readonly minCohortCells?: number;
}

/** By year, the level that a model without a free index leaves unexplained. */
export type UnexplainedLevels = readonly number[];

/** The most period and cohort parameters in one model. A step's time grows with the cube of their number. */
const MOST_SHARED_UNKNOWNS = 1200;
/** A cell with fewer expected deaths than this, and a rate as low, is on its way to minus infinity. */
const VANISHING = { deaths: 1e-4, predictor: -16 };
/** No real cohort's log rates differ from another's by this much, unless g is offsetting a trend in k. */
const WIDEST_COHORT_RANGE = 2;

/** Fits any structure: by likelihood under the estimator `POISSON`, else by least squares. A refit passes the first fit as `earlier`, and starts from it if it converged. */
export function estimateStructure(
  structure: Structure,
  spec: Pick<ResolvedModelSpec, "estimator"> & StructureOptions,
  surface: Surface,
  earlier?: Estimate,
): Estimate<UnexplainedLevels> {
  const { link = "LOG", minCohortCells: fewestCohortCells = 1 } = spec;
  const hasCohorts = structure.cohort !== undefined;
  const cells = cellsOf(surface, { link, byCounts: spec.estimator === "POISSON", hasCohorts, fewestCohortCells });
  const parameterCount = checkedParameterCount(structure, cells);
  // Stored scenarios' intervals are recomputed from a bootstrap's refits, so these take none of a first fit's shortcuts.
  const isFirstFit = !earlier;
  const start = resumed(earlier, cells) ?? startOf(structure, cells, { bySweeps: isFirstFit });
  const optimum = maximise(structure, cells, start, { isFirstFit });
  const parameters = identify(structure, cells, optimum.parameters);
  const failures = failureWarnings(surface, cells, optimum);
  return {
    link,
    ...partsOf(structure, cells, parameters),
    parameterCount,
    converged: failures.length === 0,
    warnings: [...cells.warnings, ...failures, ...offsettingWarnings(structure, parameters.g)],
    goodness: goodnessOf(cells, optimum),
    details: structure.terms.every(({ period }) => period !== "FREE") ? unexplainedLevels(cells, optimum) : undefined,
  };
}

function checkedParameterCount(structure: Structure, cells: Cells): number {
  const { shared, own } = unknownsOf(structure, cells);
  if (shared > MOST_SHARED_UNKNOWNS) {
    const message = `This model has ${shared} period and cohort parameters, and the limit is ${MOST_SHARED_UNKNOWNS}. Fit fewer years.`;
    throw new Problem("TOO_MANY_PARAMETERS", message, { field: ["years"] });
  }
  const count = shared + own * cells.ages.length - constraintCount(structure);
  const used = cells.size.filter((size) => size > 0).length;
  if (count <= used && structure.terms.length <= cells.ages.length) return count;
  const message = `This model has ${count} parameters, too many for ${used} cells at ${cells.ages.length} ages. Fit more ages or years, or a simpler family.`;
  throw new Problem("TOO_MANY_PARAMETERS", message, { field: ["family"] });
}

function resumed(earlier: Estimate | undefined, cells: Cells): Parameters | null {
  const hasSameCohorts = (earlier?.cohort?.birthYears.length ?? 0) === cells.birthYears.length;
  return earlier?.converged && hasSameCohorts ? parametersOf(earlier, cells) : null;
}

function failureWarnings({ grid, years }: Surface, cells: Cells, { converged, predictors, means }: Optimum): Warning[] {
  const vanishing = predictors.findIndex(
    (predictor, cell) => predictor < VANISHING.predictor && cells.size[cell] * means[cell] < VANISHING.deaths,
  );
  if (vanishing >= 0 && cells.likelihood !== LEAST_SQUARES) {
    const place = `age ${ageLabel(grid, Math.floor(vanishing / years.length))} in ${years[vanishing % years.length]}`;
    const message = `The fit did not converge: there are too few deaths to fix the rate at ${place}. Leave out that age or year, or fit a simpler family.`;
    return [{ code: "NOT_CONVERGED", message }];
  }
  const message = "The fit did not converge; these are the best parameters found. Fit more years, or a simpler family.";
  return converged ? [] : [{ code: "NOT_CONVERGED", message }];
}

function offsettingWarnings({ terms }: Structure, g: Float64Array): Warning[] {
  if (terms[0]?.age !== "FREE" || !(Math.max(...g) - Math.min(...g) > WIDEST_COHORT_RANGE)) return [];
  const message =
    "The period and cohort terms have steep trends that offset each other. The fitted rates are sound, but read nothing into either trend alone.";
  return [{ code: "WEAKLY_IDENTIFIED", message }];
}

function goodnessOf({ size, observed, likelihood }: Cells, { means }: Optimum): Goodness | undefined {
  const { logLikelihood } = likelihood;
  if (!logLikelihood) return undefined;
  const total = { deviance: 0, logLikelihood: 0, cellCount: 0 };
  for (let cell = 0; cell < size.length; cell++) {
    const trials = size[cell];
    if (!(trials > 0)) continue;
    total.deviance += poissonDeviance(trials * observed[cell], trials * means[cell]);
    // The binomial deviance is the Poisson one of the deaths and of the survivors together.
    if (likelihood === BINOMIAL)
      total.deviance += poissonDeviance(trials * (1 - observed[cell]), trials * (1 - means[cell]));
    total.logLikelihood += logLikelihood(trials * observed[cell], trials, means[cell]);
    total.cellCount++;
  }
  return total;
}

/** How far each year's predictors would have to move together to fit it, to first order. */
function unexplainedLevels({ ages, years, size, observed, likelihood }: Cells, { means }: Optimum): number[] {
  return years.map((_, t) => {
    const column = ages.map((_age, x) => x * years.length + t);
    const residual = sum(column.map((cell) => size[cell] * (observed[cell] - means[cell])));
    return residual / sum(column.map((cell) => size[cell] * likelihood.slope(means[cell]))) || 0;
  });
}
