import { poissonDeviance, poissonLogLikelihood } from "../../numerics/poisson.js";
import { leeCarterByPoisson } from "./lee-carter-poisson.js";
import { leeCarterBySvd } from "./lee-carter-svd.js";
import { type Estimate, type FittedModel, fittedLogRates, type ModelSpec } from "./model.js";
import type { Surface } from "./surface.js";

export function fitModel(spec: ModelSpec, surface: Surface): FittedModel {
  const { counts } = surface;
  const estimate =
    spec.estimator === "POISSON" && counts ? leeCarterByPoisson(surface, counts) : leeCarterBySvd(surface);
  return {
    ...spec,
    ...estimate,
    ...goodnessOfFit(estimate, surface),
    warnings: [...surface.warnings, ...estimate.warnings],
  };
}

function goodnessOfFit(
  estimate: Estimate,
  { years, counts }: Surface,
): Pick<FittedModel, "deviance" | "logLikelihood"> {
  if (!counts) return { deviance: null, logLikelihood: null };
  let deviance = 0;
  let logLikelihood = 0;
  for (let t = 0; t < years.length; t++) {
    const logRates = fittedLogRates(estimate, t);
    for (let x = 0, cell = t; x < logRates.length; x++, cell += years.length) {
      if (counts.exposure[cell] === 0) continue;
      const expected = counts.exposure[cell] * Math.exp(logRates[x]);
      deviance += poissonDeviance(counts.deaths[cell], expected);
      logLikelihood += poissonLogLikelihood(counts.deaths[cell], expected);
    }
  }
  return { deviance, logLikelihood };
}
