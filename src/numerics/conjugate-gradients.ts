import { addMultiple, innerProduct } from "./vectors.js";

/** A symmetric matrix that is never formed. Each method overwrites `result`. */
export interface LinearOperator {
  multiply(vector: Float64Array, result: Float64Array): void;
  /** Applies a rough inverse. The solution is sought in its range. */
  precondition(vector: Float64Array, result: Float64Array): void;
}

/**
 * Solves `A x = b` by preconditioned conjugate gradients, until the residual is `tolerance` times that of zero. Null
 * when A proves not to be positive definite, or rounding keeps the residual from falling so far.
 */
export function solveByConjugateGradients(
  operator: LinearOperator,
  b: Float64Array,
  tolerance: number,
): Float64Array | null {
  const x = new Float64Array(b.length);
  const residual = b.slice();
  const direction = new Float64Array(b.length);
  const image = new Float64Array(b.length);
  operator.precondition(residual, direction);
  let square = innerProduct(residual, direction);
  const enough = square * tolerance ** 2;
  for (let count = 0; count < 2 * b.length && square > enough; count++) {
    operator.multiply(direction, image);
    const curvature = innerProduct(direction, image);
    if (!(curvature > 0)) return null;
    addMultiple(x, square / curvature, direction);
    addMultiple(residual, -square / curvature, image);
    operator.precondition(residual, image);
    const earlier = square;
    square = innerProduct(residual, image);
    const kept = square / earlier;
    for (let i = 0; i < direction.length; i++) direction[i] = image[i] + kept * direction[i];
  }
  return square <= enough ? x : null;
}
