import { solveByCholesky } from "../../../../numerics/cholesky.js";
import { type LinearOperator, solveByConjugateGradients } from "../../../../numerics/conjugate-gradients.js";
import { LineScore } from "../../../../numerics/line-score.js";
import type { Cells } from "./cells.js";
import { damped } from "./scoring-step.js";
import type { Parameters } from "./structure.js";

/** `NEWTON` takes the observed information in place of the expected. */
export type Method = "SCORING" | "NEWTON";

/** Tight, since the ridge shows in the residual only once everything else has gone from it. */
const TOLERANCE = 1e-5;

/**
 * Steps for `a(x) + b(x) k(t) + g(t - x)` by conjugate gradients, which take some twenty passes over the cells where a
 * factorisation takes the cube of the years. The unknowns are k and then g; a and b are eliminated age by age.
 */
export class ConjugateSteps implements LinearOperator {
  private b: Float64Array;
  private k: Float64Array;
  private damping = 0;
  private isNewton = false;
  /** By cell. */
  private readonly columns: Int32Array;
  private readonly weights: Float64Array;
  private readonly residuals: Float64Array;
  /** By age: the weighted mean of k, and the information on the level and on the slope about that mean. */
  private readonly centres: Float64Array;
  private readonly levelInformation: Float64Array;
  private readonly slopeInformation: Float64Array;
  /** By age: the changes to a and b that go with the vector that was last multiplied, negated. */
  private readonly levels: Float64Array;
  private readonly slopes: Float64Array;
  /** By unknown. */
  private readonly diagonal: Float64Array;
  private readonly score: Float64Array;

  constructor(private readonly cells: Cells) {
    const { ages, years, birthYears, cohortOf } = cells;
    const zeros = (length: number): Float64Array => new Float64Array(length);
    // A cell without a cohort has no weight, so any column will do.
    this.columns = cohortOf.map((cohort) => years.length + Math.max(0, cohort));
    this.weights = zeros(cohortOf.length);
    this.residuals = zeros(cohortOf.length);
    this.b = zeros(ages.length);
    this.k = zeros(years.length);
    this.centres = zeros(ages.length);
    this.levelInformation = zeros(ages.length);
    this.slopeInformation = zeros(ages.length);
    this.levels = zeros(ages.length);
    this.slopes = zeros(ages.length);
    this.diagonal = zeros(years.length + birthYears.length);
    this.score = zeros(this.diagonal.length);
  }

  /** The change to every parameter; null where the likelihood does not curve downwards. */
  from(parameters: Parameters, means: Float64Array, damping: number, method: Method = "SCORING"): Parameters | null {
    const { diagonal, score, levels, slopes } = this;
    this.b = parameters.b[0];
    this.k = parameters.k[0];
    this.damping = damping;
    this.isNewton = method === "NEWTON";
    diagonal.fill(0);
    score.fill(0);
    for (let x = 0; x < levels.length; x++) this.addAge(x, means);
    for (let i = 0; i < diagonal.length; i++) diagonal[i] = damped(diagonal[i], 0);
    const [a, b] = [levels.slice(), slopes.slice()];

    const shared = solveByConjugateGradients(this, score, TOLERANCE);
    if (!shared) return null;
    this.multiply(shared, score);
    for (let x = 0; x < a.length; x++) {
      a[x] -= levels[x];
      b[x] -= slopes[x];
    }
    const step = { a, b: [b], k: [shared.slice(0, this.k.length)], g: shared.slice(this.k.length) };
    this.shorten(step);
    return step;
  }

  multiply(vector: Float64Array, result: Float64Array): void {
    const { b, k, columns, weights, residuals, centres, diagonal, damping, isNewton } = this;
    const years = k.length;
    for (let i = 0; i < result.length; i++) result[i] = damping * diagonal[i] * vector[i];
    for (let x = 0; x < b.length; x++) {
      const loading = b[x];
      const first = x * years;
      let total = 0;
      let moment = 0;
      for (let t = 0, cell = first; t < years; t++, cell++) {
        const change = weights[cell] * (loading * vector[t] + vector[columns[cell]]);
        total += change;
        moment += change * k[t];
      }
      // The predictor's only second derivative is that in b(x) and k(t).
      if (isNewton) for (let t = 0; t < years; t++) moment -= residuals[first + t] * vector[t];
      const slope = (moment - centres[x] * total) / this.slopeInformation[x];
      const level = total / this.levelInformation[x] - centres[x] * slope;
      for (let t = 0, cell = first; t < years; t++, cell++) {
        const column = columns[cell];
        const rest = weights[cell] * (loading * vector[t] + vector[column] - level - slope * k[t]);
        result[t] += loading * rest;
        result[column] += rest;
      }
      if (isNewton) for (let t = 0; t < years; t++) result[t] += residuals[first + t] * slope;
      this.levels[x] = level;
      this.slopes[x] = slope;
    }
  }

  /** Divides by the diagonal, and leaves out what the data cannot identify: the level and scale of k, and the level of g. */
  precondition(vector: Float64Array, result: Float64Array): void {
    const { k, diagonal } = this;
    const line = new LineScore();
    for (let t = 0; t < k.length; t++) line.add(k[t], vector[t], diagonal[t]);
    const slope = line.determinant > 0 ? line.slopeStep : 0;
    const level = line.levelStep(slope);
    for (let t = 0; t < k.length; t++) result[t] = vector[t] / diagonal[t] - level - slope * k[t];

    let total = 0;
    let weight = 0;
    for (let i = k.length; i < vector.length; i++) {
      total += vector[i];
      weight += diagonal[i];
    }
    for (let i = k.length; i < vector.length; i++) result[i] = vector[i] / diagonal[i] - total / weight;
  }

  /**
   * Of all the steps that change the rates alike, takes the shortest, as Marquardt's damping does. The product of its
   * changes to b and k, which a step leaves out of account, is then small.
   */
  private shorten({ a, b: [b], k: [k], g }: Parameters): void {
    const { diagonal, centres, levelInformation, slopeInformation } = this;
    const normal = new Float64Array(9);
    const moments = new Float64Array(3);
    /** One parameter's change, its weight, and how it moves with the level of k, the scale of k and the level of g. */
    const add = (change: number, weight: number, ...moves: number[]): void => {
      for (let i = 0; i < 3; i++) {
        moments[i] += weight * moves[i] * change;
        for (let j = 0; j <= i; j++) normal[3 * i + j] += weight * moves[i] * moves[j];
      }
    };
    for (let x = 0; x < a.length; x++) {
      add(a[x], levelInformation[x], -this.b[x], 0, -1);
      add(b[x], slopeInformation[x] + levelInformation[x] * centres[x] ** 2, 0, -this.b[x], 0);
    }
    for (let t = 0; t < k.length; t++) add(k[t], diagonal[t], 1, this.k[t], 0);
    for (let c = 0; c < g.length; c++) add(g[c], diagonal[k.length + c], 0, 0, 1);

    const [level, scale, cohortLevel] = solveByCholesky(normal, moments) ?? [0, 0, 0];
    for (let x = 0; x < a.length; x++) {
      a[x] += level * this.b[x] + cohortLevel;
      b[x] += scale * this.b[x];
    }
    for (let t = 0; t < k.length; t++) k[t] -= level + scale * this.k[t];
    for (let c = 0; c < g.length; c++) g[c] -= cohortLevel;
  }

  /** Adds one age to the diagonal and the score, and leaves in `levels` and `slopes` its step with k and g held still. */
  private addAge(x: number, means: Float64Array): void {
    const { k, columns, weights, residuals, diagonal, score, damping, isNewton } = this;
    const { size, observed, likelihood } = this.cells;
    const loading = this.b[x];
    const line = new LineScore();
    for (let t = 0, cell = x * k.length; t < k.length; t++, cell++) {
      weights[cell] = size[cell] * likelihood.slope(means[cell]);
      residuals[cell] = size[cell] * (observed[cell] - means[cell]);
      line.add(k[t], residuals[cell], weights[cell]);
    }
    const levelInformation = damped(line.levelInformation, damping);
    const centre = line.crossInformation / levelInformation;
    const slopeInformation = damped(line.slopeInformation, damping) - centre * line.crossInformation;
    const slope = (line.slopeScore - centre * line.levelScore) / slopeInformation;
    const level = line.levelScore / levelInformation - centre * slope;
    for (let t = 0, cell = x * k.length; t < k.length; t++, cell++) {
      const rest = residuals[cell] - weights[cell] * (level + slope * k[t]);
      score[t] += loading * rest + (isNewton ? residuals[cell] * slope : 0);
      score[columns[cell]] += rest;
      diagonal[t] += weights[cell] * loading * loading;
      diagonal[columns[cell]] += weights[cell];
    }
    this.centres[x] = centre;
    this.levelInformation[x] = levelInformation;
    this.slopeInformation[x] = slopeInformation;
    this.levels[x] = level;
    this.slopes[x] = slope;
  }
}
