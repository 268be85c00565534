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

function factorise(matrix: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j <= i; j++) {
      const other = j * size;
      // Two sums do not wait for each other.
      let even = matrix[row + j];
      let odd = j % 2 === 1 ? matrix[row + j - 1] * matrix[other + j - 1] : 0;
      for (let k = 0; k + 1 < j; k += 2) {
        even -= matrix[row + k] * matrix[other + k];
        odd += matrix[row + k + 1] * matrix[other + k + 1];
      }
      const rest = even - odd;
      if (j < i) matrix[row + j] = rest / matrix[other + j];
      else if (rest > 0) matrix[row + i] = Math.sqrt(rest);
      else return false;
    }
  }
  return true;
}
