import type { Cells } from "./cells.js";
import { alongRidge, ridgeRestarts } from "./cohort-ridge.js";
import { ConjugateSteps, type Method } from "./conjugate-step.js";
import { ScoringSteps } from "./scoring-step.js";
import { advance, type Parameters, type Structure } from "./structure.js";

export interface Point {
  readonly parameters: Parameters;
  readonly predictors: Float64Array;
  readonly means: Float64Array;
  /** Minus the log-likelihood, up to a constant. */
  readonly loss: number;
}

export interface Optimum extends Point {
  readonly converged: boolean;
}

interface Stepped extends Optimum {
  /** How far a whole step moved the predictors; Infinity for a shortened one. */
  readonly moved: number;
}

export interface MaximiseOptions {
  readonly tolerance?: number;
  /** A model with a ridge then takes quicker steps, and starts again if it ends far out on the ridge. */
  readonly isFirstFit?: boolean;
}

const MOST_STEPS = 200;
const DAMPING = { least: 1e-11, most: 1e6, factor: 30 };
const STEP_LENGTHS = [1, 1 / 2, 1 / 4, 1 / 16];
/** Converged when a step moves the cells' predictors by less than this, as a weighted root mean square. */
const TOLERANCE = 2e-6;
/** Near the optimum when a step moves them by less than this. */
const NEAR = 0.002;
/** A second start must raise the log-likelihood by this much to replace the first. */
const LEAST_GAIN = 0.001;

/** Maximises the likelihood by Levenberg-Marquardt steps. No step lowers it, and nothing is random. */
export function maximise(
  structure: Structure,
  cells: Cells,
  start: Parameters,
  options: MaximiseOptions = {},
): Optimum {
  const { tolerance = TOLERANCE } = options;
  const isConjugate = options.isFirstFit === true && hasRidge(structure) && structure.terms.length === 1;
  let best = climb(structure, cells, start, tolerance, isConjugate);
  for (const restart of isConjugate ? ridgeRestarts(cells, best.parameters) : []) {
    const other = climb(structure, cells, restart, tolerance, isConjugate);
    if (other.converged && other.loss < best.loss - LEAST_GAIN) best = other;
  }
  return best;
}

/** With conjugate gradients, Newton's method takes over near the optimum, where scoring is slow, until it fails. */
function climb(
  structure: Structure,
  cells: Cells,
  start: Parameters,
  tolerance: number,
  isConjugate: boolean,
): Optimum {
  const steps = isConjugate ? new ConjugateSteps(cells) : new ScoringSteps(structure, cells);
  let point = evaluate(cells, start);
  let damping = DAMPING.least;
  let mayUseNewton = isConjugate;
  let isNear = false;
  let lastNewtonMove = 0;
  const stepFrom = (from: Point, method: Method): Stepped | null => {
    const step = steps.from(from.parameters, from.means, damping, method);
    return step && search(structure, cells, from, step, tolerance);
  };
  for (let count = 0; count < MOST_STEPS && damping < DAMPING.most; count++) {
    const newton: Stepped | null = mayUseNewton && isNear ? stepFrom(point, "NEWTON") : null;
    if (isNear && !newton) mayUseNewton = false;
    const next: Stepped | null = newton ?? stepFrom(point, "SCORING");
    isNear = next !== null && next.moved < NEAR;
    if (next?.converged) return next;
    // Newton's steps shrink quadratically, so two of them tell the size of the third.
    if (
      newton &&
      lastNewtonMove < NEAR &&
      newton.moved ** 3 < tolerance * lastNewtonMove ** 2 &&
      newton.moved < lastNewtonMove / 4
    )
      return { ...newton, converged: true };
    lastNewtonMove = newton?.moved ?? 0;
    damping = next ? Math.max(DAMPING.least, damping / DAMPING.factor) : damping * DAMPING.factor;
    point = next ?? point;
  }
  return { ...point, converged: false };
}

/** The longest part of a step that improves the fit; null when none does. */
function search(structure: Structure, cells: Cells, from: Point, step: Parameters, tolerance: number): Stepped | null {
  const bent = hasRidge(structure) ? alongRidge(cells, from.parameters, step) : null;
  for (const length of STEP_LENGTHS) {
    const straight = evaluate(cells, advance(from.parameters, step, length));
    const curved = bent && evaluate(cells, bent(length));
    const next = curved && curved.loss < straight.loss ? curved : straight;
    const moved = length === 1 ? distance(cells, from, next) : Infinity;
    const converged = moved < tolerance;
    // A converged step is taken even if the loss does not fall, since its gain is below rounding.
    if (converged || next.loss < from.loss) return { ...next, converged, moved };
  }
  return null;
}

function hasRidge({ cohort, terms }: Structure): boolean {
  return cohort !== undefined && terms[0]?.age === "FREE";
}

export function evaluate({ years, size, observed, cohortOf, likelihood }: Cells, parameters: Parameters): Point {
  const { a, b, k, g } = parameters;
  const predictors = new Float64Array(size.length);
  const means = new Float64Array(size.length);
  let loss = 0;
  for (let x = 0, cell = 0; x < a.length; x++) {
    for (let t = 0; t < years.length; t++, cell++) {
      if (size[cell] === 0) continue;
      let predictor = cohortOf[cell] < 0 ? a[x] : a[x] + g[cohortOf[cell]];
      for (let term = 0; term < b.length; term++) predictor += b[term][x] * k[term][t];
      predictors[cell] = predictor;
      means[cell] = likelihood.mean(predictor);
      loss += size[cell] * likelihood.loss(observed[cell], predictor, means[cell]);
    }
  }
  return { parameters, predictors, means, loss };
}

function distance({ size, likelihood }: Cells, from: Point, to: Point): number {
  let squares = 0;
  let total = 0;
  for (let cell = 0; cell < size.length; cell++) {
    const weight = size[cell] * likelihood.slope(from.means[cell]);
    squares += weight * (to.predictors[cell] - from.predictors[cell]) ** 2;
    total += weight;
  }
  return Math.sqrt(squares / total);
}
