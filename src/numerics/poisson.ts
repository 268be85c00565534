import logGamma from "@stdlib/math-base-special-gammaln";

/** One cell's log-likelihood. The count may be fractional. */
export function poissonLogLikelihood(count: number, expected: number): number {
  return (count > 0 ? count * Math.log(expected) : 0) - expected - logFactorial(count);
}

/** From here on, three terms of Stirling's series are exact to rounding, and far quicker than the gamma function. */
const STIRLING_FROM = 100;
const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;
const SMALL_LOG_FACTORIALS = Array.from({ length: STIRLING_FROM }, (_, count) => logGamma(count + 1));

/** `log(count!)`. The count may be fractional. */
export function logFactorial(count: number): number {
  if (count < STIRLING_FROM) return Number.isInteger(count) ? SMALL_LOG_FACTORIALS[count] : logGamma(count + 1);
  return (count + 0.5) * Math.log(count) - count + HALF_LOG_TWO_PI + stirlingSeries(count);
}

/** The log-likelihood of a count at its own value. Any other lies half its deviance below this. */
export function saturatedLogLikelihood(count: number): number {
  return count < STIRLING_FROM
    ? poissonLogLikelihood(count, count)
    : -Math.log(count) / 2 - HALF_LOG_TWO_PI - stirlingSeries(count);
}

function stirlingSeries(count: number): number {
  return (1 / 12 - (1 / 360 - 1 / (1260 * count * count)) / (count * count)) / count;
}

/** One cell's deviance. A count of zero contributes twice its expectation. */
export function poissonDeviance(count: number, expected: number): number {
  return Math.max(0, 2 * ((count > 0 ? count * Math.log(count / expected) : 0) - (count - expected)));
}
