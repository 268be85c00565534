/** The side of a block. `subtractProducts` is unrolled for this size. */
const BLOCK = 3;

/**
 * Solves `A x = b` for a symmetric positive definite A, of which the lower triangle is given row by row and is
 * overwritten. Null when A is not positive definite. It is several times as fast as ml-matrix, and most of a fit's time.
 */
export function solveByCholesky(matrix: Float64Array, b: Float64Array): Float64Array | null {
  const size = b.length;
  if (!factorise(matrix, size)) return null;
  const x = b.slice();
  for (let i = 0; i < size; i++) {
    let rest = x[i];
    for (let j = 0; j < i; j++) rest -= matrix[i * size + j] * x[j];
    x[i] = rest / matrix[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    x[i] /= matrix[i * size + i];
    for (let j = 0; j < i; j++) x[j] -= matrix[i * size + j] * x[i];
  }
  return x;
}

/**
 * Subtracts `v v'` from a lower triangle, for the first `size` entries of each vector. Each block of rows skips the
 * leading and trailing vectors that are zero there, so banded vectors cost little.
 */
export function subtractOuterProducts(matrix: Float64Array, size: number, vectors: readonly Float64Array[]): void {
  const width = vectors.length;
  const rows = new Float64Array(size * width);
  const from = new Int32Array(Math.ceil(size / BLOCK)).fill(width);
  const end = new Int32Array(from.length);
  for (let k = 0; k < width; k++) {
    const vector = vectors[k];
    for (let i = 0; i < size; i++) {
      if (vector[i] === 0) continue;
      rows[i * width + k] = vector[i];
      const block = (i / BLOCK) | 0;
      if (k < from[block]) from[block] = k;
      end[block] = k + 1;
    }
  }
  for (let j = 0; j < size; j += BLOCK) {
    for (let i = j; i < size; i += BLOCK) {
      const [upper, lower] = [j / BLOCK, i / BLOCK];
      subtractProducts(matrix, size, i, j, rows, Math.max(from[upper], from[lower]), Math.min(end[upper], end[lower]));
    }
  }
}

/** The left-looking Cholesky factorisation, in place, a block of columns at a time. False if a pivot is not positive. */
function factorise(matrix: Float64Array, size: number): boolean {
  for (let first = 0; first < size; first += BLOCK) {
    for (let i = first; i < size; i += BLOCK) subtractProducts(matrix, size, i, first, matrix, 0, first);
    for (let j = first; j < Math.min(first + BLOCK, size); j++) {
      let pivot = 1;
      for (let i = j; i < size; i++) {
        let rest = matrix[i * size + j];
        for (let k = first; k < j; k++) rest -= matrix[i * size + k] * matrix[j * size + k];
        if (i === j && !(rest > 0)) return false;
        if (i === j) pivot = Math.sqrt(rest);
        matrix[i * size + j] = rest / pivot;
      }
    }
  }
  return true;
}

/**
 * Subtracts from each cell (r, c) of the block at (i, j) the dot product of rows r and c of `rows`, over the columns
 * from `from` until before `end`. Nine sums at once need the fewest reads from memory.
 */
function subtractProducts(
  matrix: Float64Array,
  size: number,
  i: number,
  j: number,
  rows: Float64Array,
  from: number,
  end: number,
): void {
  if (from >= end) return;
  const width = (rows.length / size) | 0;
  const a = i * width;
  const b = Math.min(i + 1, size - 1) * width;
  const c = Math.min(i + 2, size - 1) * width;
  const p = j * width;
  const q = Math.min(j + 1, size - 1) * width;
  const r = Math.min(j + 2, size - 1) * width;
  let ap = 0;
  let aq = 0;
  let ar = 0;
  let bp = 0;
  let bq = 0;
  let br = 0;
  let cp = 0;
  let cq = 0;
  let cr = 0;
  for (let k = from; k < end; k++) {
    const x = rows[(p + k) | 0];
    const y = rows[(q + k) | 0];
    const z = rows[(r + k) | 0];
    let entry = rows[(a + k) | 0];
    ap += entry * x;
    aq += entry * y;
    ar += entry * z;
    entry = rows[(b + k) | 0];
    bp += entry * x;
    bq += entry * y;
    br += entry * z;
    entry = rows[(c + k) | 0];
    cp += entry * x;
    cq += entry * y;
    cr += entry * z;
  }
  subtractFromRow(matrix, size, i, j, ap, aq, ar);
  subtractFromRow(matrix, size, i + 1, j, bp, bq, br);
  subtractFromRow(matrix, size, i + 2, j, cp, cq, cr);
}

/** Subtracts x, y and z from three neighbouring cells, as far as they lie in the lower triangle. */
function subtractFromRow(
  matrix: Float64Array,
  size: number,
  i: number,
  j: number,
  x: number,
  y: number,
  z: number,
): void {
  if (i >= size) return;
  matrix[i * size + j] -= x;
  if (j + 1 <= i) matrix[i * size + j + 1] -= y;
  if (j + 2 <= i) matrix[i * size + j + 2] -= z;
}
