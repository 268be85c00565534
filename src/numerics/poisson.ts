import logGamma from "@stdlib/math-base-special-gammaln";

/** One cell's log-likelihood. The count may be fractional. */
export function poissonLogLikelihood(count: number, expected: number): number {
  return (count > 0 ? count * Math.log(expected) : 0) - expected - logGamma(count + 1);
}

/** One cell's deviance. A count of zero contributes twice its expectation. */
export function poissonDeviance(count: number, expected: number): number {
  return Math.max(0, 2 * ((count > 0 ? count * Math.log(count / expected) : 0) - (count - expected)));
}
