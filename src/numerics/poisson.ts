import logGamma from "@stdlib/math-base-special-gammaln";

/** One cell's log-likelihood. The count may be fractional. */
export function poissonLogLikelihood(count: number, expected: number): number {
  return (count > 0 ? count * Math.log(expected) : 0) - expected - logFactorial(count);
}

/** From here on, three terms of Stirling's series are exact to rounding, and far quicker than the gamma function. */
const STIRLING_FROM = 100;
const SMALL_LOG_FACTORIALS = Array.from({ length: STIRLING_FROM }, (_, count) => logGamma(count + 1));

/** `log(count!)`. The count may be fractional. */
export function logFactorial(count: number): number {
  if (count < STIRLING_FROM) return Number.isInteger(count) ? SMALL_LOG_FACTORIALS[count] : logGamma(count + 1);
  const series = (1 / 12 - (1 / 360 - 1 / (1260 * count * count)) / (count * count)) / count;
  return (count + 0.5) * Math.log(count) - count + Math.log(2 * Math.PI) / 2 + series;
}

/** One cell's deviance. A count of zero contributes twice its expectation. */
export function poissonDeviance(count: number, expected: number): number {
  return Math.max(0, 2 * ((count > 0 ? count * Math.log(count / expected) : 0) - (count - expected)));
}
