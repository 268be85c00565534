import { legendre, onUnitRange } from "../../../../numerics/polynomials.js";
import type { Cells } from "./cells.js";
import type { Parameters, Structure } from "./structure.js";

/** By year, one shared unknown that an age's predictor depends on, and its slope in that unknown. */
export interface Gradient {
  readonly columns: Int32Array;
  readonly slopes: Float64Array;
}

/** A free period index, or one basis function of a polynomial one. */
interface IndexGradient extends Gradient {
  readonly term: number;
  /** By year, the slope of the index in its unknown. */
  readonly basis: readonly number[];
}

/** The slopes of one age's predictors in the unknowns. Those that all ages share are numbered: indices, then cohorts. */
export class Gradients {
  /** In the order of their columns. */
  readonly shared: Gradient[];
  /** By year, the slopes in the age's own unknowns: its level, then its free loadings. */
  readonly own: Float64Array[];
  /** The terms whose age side is estimated. */
  readonly freeLoadings: readonly number[];
  readonly cohortOffset: number;
  private readonly indices: IndexGradient[] = [];
  private readonly cohort: Gradient | null;

  constructor(
    private readonly structure: Structure,
    private readonly cells: Cells,
  ) {
    const { years, birthYears } = cells;
    const ones = years.map(() => 1);
    let offset = 0;
    structure.terms.forEach(({ period }, term) => {
      if (typeof period === "function") return;
      const isFree = period === "FREE";
      for (const basis of isFree ? [ones] : legendre(onUnitRange(years), period.degree)) {
        const columns = new Int32Array(years.map((_, t) => offset + (isFree ? t : 0)));
        this.indices.push({ columns, slopes: new Float64Array(years.length), term, basis });
        offset += isFree ? years.length : 1;
      }
    });
    this.cohortOffset = offset;
    this.cohort =
      birthYears.length > 0 ? { columns: new Int32Array(years.length), slopes: new Float64Array(ones) } : null;
    this.shared = this.cohort ? [...this.indices, this.cohort] : this.indices;
    this.freeLoadings = structure.terms.flatMap(({ age }, term) => (age === "FREE" ? term : []));
    this.own = structure.level ? [new Float64Array(ones)] : [];
  }

  /** Makes `shared` and `own` those of one age. */
  moveTo(x: number, { b, k }: Parameters): void {
    const { cohort, cohortOffset, freeLoadings } = this;
    const { years, cohortOf } = this.cells;
    for (const { term, basis, slopes } of this.indices) {
      const loading = b[term][x];
      for (let t = 0; t < slopes.length; t++) slopes[t] = loading * basis[t];
    }
    // A cell without a cohort has no weight, so any column will do.
    for (let t = 0; cohort && t < years.length; t++)
      cohort.columns[t] = cohortOffset + Math.max(0, cohortOf[x * years.length + t]);
    for (let i = 0; i < freeLoadings.length; i++) this.own[Number(this.structure.level) + i] = k[freeLoadings[i]];
  }

  /** Each term's index for given values of the shared unknowns; zero where it has a given shape. */
  indicesFrom(unknowns: Float64Array): Float64Array[] {
    const k = this.structure.terms.map(() => new Float64Array(this.cells.years.length));
    for (const { term, basis, columns } of this.indices) {
      for (let t = 0; t < columns.length; t++) k[term][t] += basis[t] * unknowns[columns[t]];
    }
    return k;
  }
}
