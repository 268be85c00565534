import { sequence } from "../../../../numerics/arrays.js";
import { solveByCholesky, subtractOuterProducts } from "../../../../numerics/cholesky.js";
import { addMultiple, innerProduct } from "../../../../numerics/vectors.js";
import type { Cells } from "./cells.js";
import { type Gradient, Gradients } from "./gradients.js";
import { type Parameters, type Structure, unknownsOf } from "./structure.js";

/**
 * Steps of Fisher scoring for all parameters at once. An age's own parameters meet only that age's cells, so they are
 * eliminated age by age, and the system that is left has just the period and cohort parameters.
 */
export class ScoringSteps {
  private readonly gradients: Gradients;
  private readonly ownCount: number;
  private readonly sharedCount: number;
  private readonly information: Float64Array;
  private readonly score: Float64Array;
  /** For each own parameter of each age: its information with the shared ones, with the age's own, and its score. */
  private readonly ownRows: Float64Array[][];
  private readonly allOwnRows: Float64Array[];
  /** Room for one age's cells. */
  private readonly weights: Float64Array;
  private readonly residuals: Float64Array;
  private readonly weighted: Float64Array;

  constructor(
    private readonly structure: Structure,
    private readonly cells: Cells,
  ) {
    this.gradients = new Gradients(structure, cells);
    ({ shared: this.sharedCount, own: this.ownCount } = unknownsOf(structure, cells));
    this.information = new Float64Array(this.sharedCount ** 2);
    this.score = new Float64Array(this.sharedCount);
    const width = this.sharedCount + this.ownCount + 1;
    const room = new Float64Array(cells.ages.length * this.ownCount * width);
    this.allOwnRows = sequence(0, room.length - 1, width).map((first) => room.subarray(first, first + width));
    this.ownRows = cells.ages.map((_, x) => this.allOwnRows.slice(x * this.ownCount, (x + 1) * this.ownCount));
    [this.weights, this.residuals, this.weighted] = [0, 1, 2].map(() => new Float64Array(cells.years.length));
  }

  /** The change to every parameter. Marquardt's damping also settles the directions that the data cannot identify. */
  from(parameters: Parameters, means: Float64Array, damping: number): Parameters | null {
    const { information, score, sharedCount } = this;
    information.fill(0);
    score.fill(0);
    for (let x = 0; x < this.ownRows.length; x++) this.addAge(x, parameters, means);
    for (let i = 0; i < sharedCount; i++)
      information[i * sharedCount + i] = damped(information[i * (sharedCount + 1)], damping);
    for (const rows of this.ownRows) this.factorise(rows, damping);
    subtractOuterProducts(information, sharedCount, this.allOwnRows);
    const shared = solveByCholesky(information, score);
    return shared && this.substitute(shared);
  }

  private addAge(x: number, parameters: Parameters, means: Float64Array): void {
    const { gradients, information, score, sharedCount, ownCount, weights, residuals, weighted } = this;
    const { size, observed, likelihood } = this.cells;
    for (let t = 0, cell = x * weights.length; t < weights.length; t++, cell++) {
      weights[t] = size[cell] * likelihood.slope(means[cell]);
      residuals[t] = size[cell] * (observed[cell] - means[cell]);
    }
    gradients.moveTo(x, parameters);
    const { shared, own } = gradients;

    for (let i = 0; i < shared.length; i++) {
      multiply(weighted, weights, shared[i].slopes);
      addProducts(score, residuals, shared[i]);
      for (let j = 0; j <= i; j++) addCrossProducts(information, sharedCount, shared[i].columns, weighted, shared[j]);
    }
    const rows = this.ownRows[x];
    for (let i = 0; i < ownCount; i++) {
      const row = rows[i].fill(0);
      multiply(weighted, weights, own[i]);
      for (let j = 0; j < shared.length; j++) addProducts(row, weighted, shared[j]);
      for (let j = i; j < ownCount; j++) row[sharedCount + j] = innerProduct(weighted, own[j]);
      row[sharedCount + ownCount] = innerProduct(residuals, own[i]);
    }
  }

  /** Makes one age's own rows those of a Cholesky factor, so that each can be taken out of the shared system alone. */
  private factorise(rows: readonly Float64Array[], damping: number): void {
    const { sharedCount, ownCount } = this;
    for (let own = 0; own < ownCount; own++)
      rows[own][sharedCount + own] = damped(rows[own][sharedCount + own], damping);
    for (let own = 0; own < ownCount; own++) {
      const row = rows[own];
      const scale = 1 / Math.sqrt(row[sharedCount + own]);
      for (let j = 0; j < row.length; j++) row[j] *= scale;
      for (let later = own + 1; later < ownCount; later++) addMultiple(rows[later], -row[sharedCount + later], row);
      addMultiple(this.score, -row[sharedCount + ownCount], row);
    }
  }

  private substitute(shared: Float64Array): Parameters {
    const { structure, cells, gradients, sharedCount, ownCount } = this;
    const a = new Float64Array(cells.ages.length);
    const b = structure.terms.map(() => new Float64Array(cells.ages.length));
    const targets = [...(structure.level ? [a] : []), ...gradients.freeLoadings.map((term) => b[term])];
    for (let x = 0; x < a.length; x++) {
      for (let own = ownCount - 1; own >= 0; own--) {
        const row = this.ownRows[x][own];
        let rest = row[sharedCount + ownCount] - innerProduct(shared, row);
        for (let later = own + 1; later < ownCount; later++) rest -= row[sharedCount + later] * targets[later][x];
        targets[own][x] = rest / row[sharedCount + own];
      }
    }
    return { a, b, k: gradients.indicesFrom(shared), g: shared.slice(gradients.cohortOffset) };
  }
}

function multiply(products: Float64Array, left: Float64Array, right: Float64Array): void {
  for (let t = 0; t < products.length; t++) products[t] = left[t] * right[t];
}

function addProducts(totals: Float64Array, factors: Float64Array, { columns, slopes }: Gradient): void {
  for (let t = 0; t < factors.length; t++) totals[columns[t]] += factors[t] * slopes[t];
}

function addCrossProducts(
  matrix: Float64Array,
  size: number,
  rows: Int32Array,
  factors: Float64Array,
  { columns, slopes }: Gradient,
): void {
  for (let t = 0; t < factors.length; t++) matrix[rows[t] * size + columns[t]] += factors[t] * slopes[t];
}

/** A parameter that no cell informs gets a pivot of one, and so stays where it is. */
export function damped(diagonal: number, damping: number): number {
  return diagonal > 0 ? diagonal * (1 + damping) : 1;
}
