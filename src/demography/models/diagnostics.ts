import { poissonDeviance, poissonLogLikelihood } from "../../numerics/poisson.js";
import { type EstimatedModel, type FittedModel, type Goodness, sumOfTerms } from "./model.js";
import { familyOf } from "./registry.js";
import type { Surface } from "./surface.js";

export type ResidualKind = "LOG_RATE" | "DEVIANCE" | "PEARSON";

/** Log death rates by age in one fitted year, given by its position. */
export function fittedLogRates(model: EstimatedModel, yearIndex: number): number[] {
  return familyOf(model).logRates?.(model, yearIndex) ?? sumOfTerms(model, yearIndex);
}

/** Fitted log rates, laid out like a surface; NaN in the cells of a cohort that was left out. */
export function fittedSurface(model: EstimatedModel): Float64Array {
  const { grid, years, cohort } = model;
  const born = cohort && new Set(cohort.birthYears);
  const fitted = new Float64Array(grid.ages.length * years.length);
  for (let t = 0; t < years.length; t++) {
    const logRates = fittedLogRates(model, t);
    for (let x = 0, cell = t; x < logRates.length; x++, cell += years.length) {
      fitted[cell] = !born || born.has(years[t] - grid.ages[x]) ? logRates[x] : NaN;
    }
  }
  return fitted;
}

/** The Poisson figures, apart from those that the family has `given`. */
export function goodnessOfFit(
  model: EstimatedModel,
  surface: Surface,
  given: Partial<Goodness> = {},
): Goodness & Pick<FittedModel, "varianceExplained"> {
  const fitted = fittedSurface(model);
  const goodness = isWhole(given) ? given : { ...poissonGoodness(fitted, surface), ...given };
  return { ...goodness, varianceExplained: varianceExplained(fitted, surface) };
}

function isWhole(goodness: Partial<Goodness>): goodness is Goodness {
  return "deviance" in goodness && "logLikelihood" in goodness && "cellCount" in goodness;
}

function poissonGoodness(fitted: Float64Array, { mx, counts }: Surface): Goodness {
  if (!counts) {
    const cellCount = mx.filter((rate, cell) => rate > 0 && !Number.isNaN(fitted[cell])).length;
    return { deviance: null, logLikelihood: null, cellCount };
  }
  const { deaths, exposure } = counts;
  let deviance = 0;
  let logLikelihood = 0;
  let cellCount = 0;
  for (let cell = 0; cell < fitted.length; cell++) {
    const expected = exposure[cell] * Math.exp(fitted[cell]);
    if (!(expected > 0)) continue;
    deviance += poissonDeviance(deaths[cell], expected);
    logLikelihood += poissonLogLikelihood(deaths[cell], expected);
    cellCount++;
  }
  return { deviance, logLikelihood, cellCount };
}

/** The share of the log rates' variance about each age's own mean. */
function varianceExplained(fitted: Float64Array, { years, mx }: Surface): number | null {
  let total = 0;
  let unexplained = 0;
  for (let row = 0; row < mx.length; row += years.length) {
    let count = 0;
    let mean = 0;
    for (let cell = row; cell < row + years.length; cell++) {
      if (!(mx[cell] > 0) || Number.isNaN(fitted[cell])) continue;
      const logRate = Math.log(mx[cell]);
      const gap = logRate - mean;
      mean += gap / ++count;
      total += gap * (logRate - mean);
      unexplained += (logRate - fitted[cell]) ** 2;
    }
  }
  return total > 0 ? 1 - unexplained / total : null;
}

export function informationCriteria({ logLikelihood, parameterCount, cellCount }: FittedModel): {
  aic: number;
  bic: number;
} | null {
  if (logLikelihood === null) return null;
  return { aic: 2 * parameterCount - 2 * logLikelihood, bic: parameterCount * Math.log(cellCount) - 2 * logLikelihood };
}

/** Observed less fitted, laid out like the surface; NaN where a cell has no such residual. */
export function residualsOf(fitted: Float64Array, { mx, counts }: Surface, kind: ResidualKind): Float64Array {
  return fitted.map((logRate, cell) => {
    if (kind === "LOG_RATE") return mx[cell] > 0 ? Math.log(mx[cell]) - logRate : NaN;
    if (!counts || counts.exposure[cell] === 0) return NaN;
    const deaths = counts.deaths[cell];
    const expected = counts.exposure[cell] * Math.exp(logRate);
    if (kind === "PEARSON") return (deaths - expected) / Math.sqrt(expected);
    return Math.sign(deaths - expected) * Math.sqrt(poissonDeviance(deaths, expected));
  });
}
