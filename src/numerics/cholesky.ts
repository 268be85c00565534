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

/** Takes `v v'` of each vector from a lower triangle. Four at a time spare most of the trips to memory. */
export function subtractOuterProducts(matrix: Float64Array, size: number, vectors: readonly Float64Array[]): void {
  const zeros = new Float64Array(size);
  for (let first = 0; first < vectors.length; first += 4) {
    const [a, b = zeros, c = zeros, d = zeros] = vectors.slice(first, first + 4);
    for (let i = 0; i < size; i++) {
      const ai = a[i];
      const bi = b[i];
      const ci = c[i];
      const di = d[i];
      if (ai === 0 && bi === 0 && ci === 0 && di === 0) continue;
      for (let j = 0, at = i * size; j <= i; j++, at++) matrix[at] -= ai * a[j] + bi * b[j] + (ci * c[j] + di * d[j]);
    }
  }
}

/** Column by column, and two rows at a time, which share what they read of the pivot's row. */
function factorise(matrix: Float64Array, size: number): boolean {
  for (let j = 0; j < size; j++) {
    const pivotRow = j * size;
    for (let i = j; i < size; i += 2) {
      const upper = i * size;
      const lower = i + 1 < size ? upper + size : upper;
      let first = matrix[upper + j];
      let second = matrix[lower + j];
      for (let k = 0; k < j; k++) {
        const shared = matrix[pivotRow + k];
        first -= matrix[upper + k] * shared;
        second -= matrix[lower + k] * shared;
      }
      matrix[upper + j] = first;
      matrix[lower + j] = second;
    }
    if (!(matrix[pivotRow + j] > 0)) return false;
    const pivot = Math.sqrt(matrix[pivotRow + j]);
    for (let at = pivotRow + j; at < matrix.length; at += size) matrix[at] /= pivot;
  }
  return true;
}
