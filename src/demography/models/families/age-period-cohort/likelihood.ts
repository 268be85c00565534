import logGamma from "@stdlib/math-base-special-gammaln";
import { poissonLogLikelihood } from "../../../../numerics/poisson.js";

/** How an observed rate on `size` trials varies about the predictor. Each has its canonical link. */
export interface Likelihood {
  link(rate: number): number;
  mean(predictor: number): number;
  /** The slope of the mean in the predictor, which is also the variance of one trial. */
  slope(mean: number): number;
  /** The part of minus the log-likelihood of one trial that depends on the predictor. */
  loss(observed: number, predictor: number, mean: number): number;
  /** Null where there are no counts for it to be of. */
  readonly logLikelihood: ((deaths: number, size: number, mean: number) => number) | null;
}

export const POISSON: Likelihood = {
  link: Math.log,
  mean: Math.exp,
  slope: (mean) => mean,
  loss: (observed, predictor, mean) => mean - observed * predictor,
  logLikelihood: (deaths, size, mean) => poissonLogLikelihood(deaths, size * mean),
};

export const BINOMIAL: Likelihood = {
  link: (q) => Math.log(q / (1 - q)),
  mean: (predictor) => 1 / (1 + Math.exp(-predictor)),
  slope: (q) => q * (1 - q),
  loss: (observed, predictor, q) => -Math.log1p(-q) - observed * predictor,
  logLikelihood(deaths, size, q) {
    // The coefficient is of whole numbers, as in StMoMo.
    const [n, k] = [roundHalfToEven(size), roundHalfToEven(deaths)];
    const ways = logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
    return ways + (deaths > 0 ? deaths * Math.log(q) : 0) + (size > deaths ? (size - deaths) * Math.log1p(-q) : 0);
  },
};

/** For rates that are already on the link's scale. */
export const LEAST_SQUARES: Likelihood = {
  link: (value) => value,
  mean: (predictor) => predictor,
  slope: () => 1,
  loss: (observed, predictor) => (observed - predictor) ** 2 / 2,
  logLikelihood: null,
};

function roundHalfToEven(value: number): number {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}
