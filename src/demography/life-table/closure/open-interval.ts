import type { Warning } from "../../../common/problem.js";
import { last } from "../../../numerics/arrays.js";
import type { Schedule } from "../../core/schedule.js";
import { crudeRateFrom, levelWhere } from "../standard-curve.js";
import type { CompleteRates } from "../table.js";

/** From this open age on, taking its rate as constant moves life expectancy at birth by about 0.01 years or less. */
export const HIGH_OPEN_AGE = 95;

const LOWEST_CORRECTED_AGE = 65;
/** The correction assumes a near-stable population; factors beyond these mean that this one is not. */
const CREDIBLE_FACTORS = { lowest: 0.4, highest: 1.5 };

/** `L = l / m` in the open interval. */
export function closeAtConstantRate(schedule: Schedule): CompleteRates {
  const fromAge = last(schedule.ages);
  const description = `The rate at ${fromAge}+ is taken as constant.`;
  return {
    ages: schedule.ages,
    mx: schedule.mx,
    deaths: schedule.counts?.deaths ?? null,
    closure: { method: "CONSTANT_RATE", fromAge, description },
    warnings: fromAge < HIGH_OPEN_AGE ? [uncorrectedWarning(fromAge)] : [],
  };
}

/**
 * Corrects the open interval for growth. A growing group is younger than the life table's, so its crude rate is too low
 * (Horiuchi and Coale 1982). In place of their approximation it solves for the stable population with that crude rate
 * and growth. Null where none is credible.
 */
export function closeByHoriuchiCoale(schedule: Schedule, growth: number): CompleteRates | null {
  const fromAge = last(schedule.ages);
  const rate = last(schedule.mx);
  if (fromAge < LOWEST_CORRECTED_AGE) return null;
  const level = levelWhere((each) => crudeRateFrom(each, fromAge, growth), rate);
  const factor = level === null ? NaN : rate / crudeRateFrom(level, fromAge);
  if (!(factor >= CREDIBLE_FACTORS.lowest && factor <= CREDIBLE_FACTORS.highest)) return null;

  const description = `Life expectancy at ${fromAge}+ is corrected for that group's growth of ${(100 * growth).toFixed(2)}% a year (Horiuchi and Coale).`;
  const message = `The ages end at ${fromAge}+, so life expectancy there is an estimate: ${(factor / rate).toFixed(2)} years, where a constant rate gives ${(1 / rate).toFixed(2)}.`;
  return {
    ...closeAtConstantRate(schedule),
    mx: schedule.mx.with(-1, rate / factor),
    closure: { method: "HORIUCHI_COALE", fromAge, description, growth },
    warnings: [{ code: "OPEN_AGE_CORRECTED", message }],
  };
}

function uncorrectedWarning(age: number): Warning {
  return {
    code: "LOW_OPEN_AGE",
    message: `The ages end at ${age}+, where life expectancy is taken as one over the death rate. If that group is growing, this overstates it.`,
  };
}
