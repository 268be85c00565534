import { solveByCholesky, subtractOuterProducts } from "../../../../numerics/cholesky.js";
import { legendre, onUnitRange } from "../../../../numerics/polynomials.js";
import type { Cells } from "./cells.js";
import { type Parameters, type Structure, unknownsOf } from "./structure.js";

/** `NEWTON` takes the observed information in place of the expected. It is for `a(x) + b(x) k(t) + g(t - x)` alone. */
export type Method = "SCORING" | "NEWTON";

/** Where the unknowns of one period index lie among those that the ages share. */
interface IndexPlace {
  readonly term: number;
  readonly offset: number;
  /** For a polynomial, each basis function by year; null when every year has an unknown of its own. */
  readonly basis: readonly (readonly number[])[] | null;
}

/**
 * Steps of Fisher scoring for all parameters at once. An age's own parameters meet only that age's cells, so they are
 * eliminated age by age, and the system that is left has just the period and cohort parameters.
 */
export class ScoringSteps {
  private readonly indices: IndexPlace[] = [];
  private readonly freeLoadings: readonly number[];
  private readonly ownCount: number;
  private readonly cohortOffset: number;
  private readonly sharedCount: number;
  private readonly information: Float64Array;
  private readonly score: Float64Array;
  /** For each own parameter of each age: its information with the shared ones, with the age's own, and its score. */
  private readonly ownRows: Float64Array[][];
  private readonly columns: Int32Array;
  private readonly slopes: Float64Array;

  constructor(
    private readonly structure: Structure,
    private readonly cells: Cells,
  ) {
    let offset = 0;
    structure.terms.forEach(({ period }, term) => {
      if (typeof period === "function") return;
      const basis = period === "FREE" ? null : legendre(onUnitRange(cells.years), period.degree);
      this.indices.push({ term, offset, basis });
      offset += (basis ?? cells.years).length;
    });
    this.cohortOffset = offset;
    ({ shared: this.sharedCount, own: this.ownCount } = unknownsOf(structure, cells));
    this.freeLoadings = structure.terms.flatMap(({ age }, term) => (age === "FREE" ? term : []));
    this.information = new Float64Array(this.sharedCount ** 2);
    this.score = new Float64Array(this.sharedCount);
    const width = this.sharedCount + this.ownCount + 1;
    this.ownRows = cells.ages.map(() => Array.from({ length: this.ownCount }, () => new Float64Array(width)));
    this.columns = new Int32Array(width);
    this.slopes = new Float64Array(width);
  }

  /** The change to every parameter. Marquardt's damping also settles the directions that the data cannot identify. */
  from(parameters: Parameters, means: Float64Array, damping: number, method: Method): Parameters | null {
    const { information, score, sharedCount } = this;
    information.fill(0);
    score.fill(0);
    for (let x = 0; x < this.ownRows.length; x++) this.addAge(x, parameters, means, method);
    if (method === "NEWTON") this.pin(parameters);
    for (let i = 0; i < sharedCount; i++)
      information[i * sharedCount + i] = damped(information[i * (sharedCount + 1)], damping);
    for (const rows of this.ownRows) this.factorise(rows, damping);
    subtractOuterProducts(information, sharedCount, this.ownRows.flat());
    const shared = solveByCholesky(information, score);
    return shared && this.substitute(shared);
  }

  /**
   * Fixes the three unidentified directions (the scale and level of k, and the level of g) by doubling the diagonal at two
   * values of k and one of g. The observed information may be negative along them, which slight damping cannot mend.
   */
  private pin({ k: [k], g }: Parameters): void {
    const places = [k.indexOf(Math.min(...k)), k.indexOf(Math.max(...k)), this.cohortOffset + (g.length >> 1)];
    for (const place of places) this.information[place * (this.sharedCount + 1)] *= 2;
  }

  private addAge(x: number, parameters: Parameters, means: Float64Array, method: Method): void {
    const { information, score, sharedCount, ownCount, columns, slopes } = this;
    const { years, size, observed, likelihood } = this.cells;
    const rows = this.ownRows[x];
    for (const row of rows) row.fill(0);
    for (let t = 0, cell = x * years.length; t < years.length; t++, cell++) {
      if (size[cell] === 0) continue;
      const weight = size[cell] * likelihood.slope(means[cell]);
      const residual = size[cell] * (observed[cell] - means[cell]);
      const shared = this.differentiate(x, t, parameters);
      for (let i = 0; i < shared; i++) {
        const column = columns[i];
        const weighted = weight * slopes[i];
        score[column] += residual * slopes[i];
        for (let j = 0; j <= i; j++) information[column * sharedCount + columns[j]] += weighted * slopes[j];
      }
      for (let own = 0; own < ownCount; own++) {
        const row = rows[own];
        const slope = slopes[shared + own];
        const weighted = weight * slope;
        for (let j = 0; j < shared + ownCount; j++) row[columns[j]] += weighted * slopes[j];
        row[sharedCount + ownCount] += residual * slope;
      }
      // The predictor's only second derivative is that in b(x) and k(t).
      if (method === "NEWTON") rows[ownCount - 1][t] -= residual;
    }
  }

  /** Fills `columns` and `slopes` with a cell's gradient, the age's own entries last. Returns how many are shared. */
  private differentiate(x: number, t: number, { b, k }: Parameters): number {
    const { columns, slopes, indices, freeLoadings, cells } = this;
    let count = 0;
    for (let i = 0; i < indices.length; i++) {
      const { term, offset, basis } = indices[i];
      for (let j = 0; j < (basis ? basis.length : 1); j++) {
        columns[count] = offset + (basis ? j : t);
        slopes[count++] = basis ? b[term][x] * basis[j][t] : b[term][x];
      }
    }
    const cohort = cells.cohortOf[x * cells.years.length + t];
    if (cohort >= 0) {
      columns[count] = this.cohortOffset + cohort;
      slopes[count++] = 1;
    }
    const levels = this.ownCount - freeLoadings.length;
    for (let own = 0; own < this.ownCount; own++) {
      columns[count + own] = this.sharedCount + own;
      slopes[count + own] = own < levels ? 1 : k[freeLoadings[own - levels]][t];
    }
    return count;
  }

  /** Makes one age's own rows those of a Cholesky factor, so that each can be taken out of the shared system alone. */
  private factorise(rows: readonly Float64Array[], damping: number): void {
    const { sharedCount, ownCount } = this;
    rows.forEach((row, own) => {
      row[sharedCount + own] = damped(row[sharedCount + own], damping);
    });
    for (let own = 0; own < ownCount; own++) {
      const row = rows[own];
      const scale = 1 / Math.sqrt(row[sharedCount + own]);
      for (let j = 0; j < row.length; j++) row[j] *= scale;
      for (let later = own + 1; later < ownCount; later++) {
        const factor = row[sharedCount + later];
        for (let j = 0; j < row.length; j++) rows[later][j] -= factor * row[j];
      }
      for (let j = 0; j < sharedCount; j++) this.score[j] -= row[j] * row[sharedCount + ownCount];
    }
  }

  private substitute(shared: Float64Array): Parameters {
    const { structure, cells, sharedCount, ownCount } = this;
    const a = new Float64Array(cells.ages.length);
    const b = structure.terms.map(() => new Float64Array(cells.ages.length));
    const k = structure.terms.map(() => new Float64Array(cells.years.length));
    for (const { term, offset, basis } of this.indices) {
      k[term] = k[term].map((_, t) =>
        basis ? basis.reduce((total, values, j) => total + values[t] * shared[offset + j], 0) : shared[offset + t],
      );
    }
    const targets = [...(structure.level ? [a] : []), ...this.freeLoadings.map((term) => b[term])];
    this.ownRows.forEach((rows, x) => {
      for (let own = ownCount - 1; own >= 0; own--) {
        const row = rows[own];
        let rest = row[sharedCount + ownCount];
        for (let j = 0; j < sharedCount; j++) rest -= row[j] * shared[j];
        for (let later = own + 1; later < ownCount; later++) rest -= row[sharedCount + later] * targets[later][x];
        targets[own][x] = rest / row[sharedCount + own];
      }
    });
    return { a, b, k, g: shared.slice(this.cohortOffset) };
  }
}

/** A parameter that no cell informs gets a pivot of one, and so stays where it is. */
function damped(diagonal: number, damping: number): number {
  return diagonal > 0 ? diagonal * (1 + damping) : 1;
}
