import { EigenvalueDecomposition } from "ml-matrix";
import { dot } from "./arrays.js";

const MAX_ITERATIONS = 100;
const TOLERANCE = 1e-14;

/**
 * The first right singular vector. Where one component dominates, power iteration finds it in a small fraction of the
 * time of a whole decomposition, which serves for the rest.
 */
export function leadingSingularVector(rows: number[][]): number[] {
  // An irregular start, which no tidy matrix is orthogonal to.
  let vector = rows[0].map((_, i) => i + Math.sin(i + 1));
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const next = vector.map(() => 0);
    for (const row of rows) {
      const weight = dot(row, vector);
      for (let i = 0; i < row.length; i++) next[i] += weight * row[i];
    }
    const length = Math.sqrt(dot(next, next));
    if (length === 0) break;
    const previous = vector;
    vector = next.map((value) => value / length);
    if (vector.every((value, i) => Math.abs(value - previous[i]) < TOLERANCE)) return vector;
  }
  return rightSingularVectors(rows, 1)[0];
}

/**
 * The leading right singular vectors, from the eigenvectors of `A'A`. ml-matrix's own SVD never ends on some matrices
 * of low rank.
 */
export function rightSingularVectors(rows: readonly (readonly number[])[], count: number): number[][] {
  const columns = rows[0].map((_, j) => rows.map((row) => row[j]));
  const products = columns.map((first) => columns.map((second) => dot(first, second)));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(products, { assumeSymmetric: true });
  return Array.from({ length: count }, (_, j) => eigenvectorMatrix.getColumn(columns.length - 1 - j));
}
