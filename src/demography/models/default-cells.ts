import { invalid } from "../../common/problem.js";
import { ageLabel, widthAt } from "../core/ages.js";
import type { ObservedMortality } from "../observed/observed.js";
import type { ModelSpec, ResolvedModelSpec } from "./model.js";

/**
 * The first year that forecasts fit by default. Earlier years had the wars and another age pattern of decline: Lee and
 * Miller (2001).
 */
export const FIRST_MODERN_YEAR = 1950;
/** Where the models for pensioners' ages are usually fitted. */
export const OLD_AGES = { from: 55, to: 89 };
const ENOUGH_MODERN_YEARS = 20;

/** The request with its years from 1950, unless it names them or too few would be left. */
export function modernYears<Spec extends ModelSpec>(request: Spec, observed: ObservedMortality): Spec {
  const hasEnough = observed.years.filter((year) => year >= FIRST_MODERN_YEAR).length >= ENOUGH_MODERN_YEARS;
  return hasEnough && !request.years ? { ...request, years: { from: FIRST_MODERN_YEAR } } : request;
}

export function needSingleAges({ grid }: ResolvedModelSpec, subject: string): void {
  const wide = grid.ages.findIndex((_, x) => widthAt(grid, x) !== 1);
  if (wide < 0) return;
  const message = `${subject} needs single years of age, and the data has ${ageLabel(grid, wide)}. Fit other ages, or use LEE_CARTER or CBD.`;
  throw invalid(message, "ages");
}
