import { last } from "../../numerics/arrays.js";
import { poissonDeviance, saturatedLogLikelihood } from "../../numerics/poisson.js";
import {
  type CohortTerm,
  type EstimatedModel,
  type FittedModel,
  type Goodness,
  logRateOf,
  sumOfTerms,
} from "./model.js";
import { familyOf } from "./registry.js";
import type { Surface } from "./surface.js";

export type ResidualKind = "LOG_RATE" | "DEVIANCE" | "PEARSON";

/** Log death rates by age in one fitted year, given by its position. */
export function fittedLogRates(model: EstimatedModel, yearIndex: number): number[] {
  return familyOf(model).logRates?.(model, yearIndex) ?? sumOfTerms(model, yearIndex);
}

/** Fitted log rates, laid out like a surface; NaN in the cells of a cohort that was left out. */
export function fittedSurface(model: EstimatedModel): Float64Array {
  const { grid, years, cohort, link, ax, terms } = model;
  const fitted = new Float64Array(grid.ages.length * years.length);
  if (familyOf(model).logRates) {
    years.forEach((_, t) => fittedLogRates(model, t).forEach((value, x) => (fitted[x * years.length + t] = value)));
    return fitted;
  }
  // The sum of `sumOfTerms`, a term at a time, which is quicker over a whole surface.
  if (ax) addProduct(fitted, new Float64Array(ax), new Float64Array(years.length).fill(1));
  for (const { bx, kt } of terms) addProduct(fitted, new Float64Array(bx), new Float64Array(kt));
  if (cohort) addCohortTerm(fitted, cohort, grid.ages, years);
  return link === "LOGIT" ? fitted.map((value) => logRateOf(link, value)) : fitted;
}

function addProduct(surface: Float64Array, byAge: Float64Array, byYear: Float64Array): void {
  for (let x = 0, cell = 0; x < byAge.length; x++) {
    for (let t = 0; t < byYear.length; t++, cell++) surface[cell] += byAge[x] * byYear[t];
  }
}

function addCohortTerm(
  surface: Float64Array,
  { bx, birthYears, gc }: CohortTerm,
  ages: readonly number[],
  years: readonly number[],
): void {
  const first = years[0] - last(ages);
  const byBirth = new Float64Array(last(years) - ages[0] - first + 1).fill(NaN);
  birthYears.forEach((birth, c) => (byBirth[birth - first] = gc[c]));
  for (let x = 0, cell = 0; x < ages.length; x++) {
    for (let t = 0; t < years.length; t++, cell++) surface[cell] += bx[x] * byBirth[years[t] - ages[x] - first];
  }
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
  const total = { deviance: 0, logLikelihood: 0, cellCount: 0 };
  for (let cell = 0; cell < fitted.length; cell++) {
    const expected = exposure[cell] * Math.exp(fitted[cell]);
    if (!(expected > 0)) continue;
    const deviance = poissonDeviance(deaths[cell], expected);
    total.deviance += deviance;
    total.logLikelihood += saturatedLogLikelihood(deaths[cell]) - deviance / 2;
    total.cellCount++;
  }
  return total;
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
