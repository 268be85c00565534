import { sequence } from "../../numerics/arrays.js";
import { findRoot } from "../../numerics/roots.js";

// Where data cannot give the shape of old-age mortality, it is a Kannisto curve of the usual slope. That leaves one
// unknown, the level: the logit of the rate in the year of age that the curve starts at.

/** From this age on, a table's open rate is held constant. */
export const LAST_SINGLE_AGE = 110;

/** The usual yearly rise in the logit of old-age rates. */
const USUAL_RISE = 0.11;
const LEVELS = { lowest: -8, highest: 4 };

/** The rate some years after the curve's start; before it, if they are negative. */
export function usualRate(level: number, years: number): number {
  return 1 / (1 + Math.exp(-level - USUAL_RISE * years));
}

/** By single age, up to `LAST_SINGLE_AGE`. */
export function usualRates(level: number, fromAge: number): number[] {
  return sequence(0, LAST_SINGLE_AGE - fromAge).map((years) => usualRate(level, years));
}

/** The death rate of everyone from an age on, in a stable population. Without growth it is one over their life expectancy. */
export function crudeRateFrom(level: number, fromAge: number, growth = 0): number {
  const [fall, shrinkage] = [Math.exp(-USUAL_RISE), Math.exp(-growth)];
  let [oddsAgainst, entering, deaths, exposure] = [Math.exp(-level), 1, 0, 0];
  for (let age = fromAge; age < LAST_SINGLE_AGE; age++, oddsAgainst *= fall) {
    const dying = entering / (1.5 + oddsAgainst);
    deaths += dying;
    exposure += entering - dying / 2;
    entering = (entering - dying) * shrinkage;
  }
  return (deaths + entering) / (exposure + entering * (1 + oddsAgainst));
}

/** The level at which a quantity that rises with it reaches a target. Null where none does. */
export function levelWhere(quantity: (level: number) => number, target: number): number | null {
  return findRoot((level) => Math.log(quantity(level) / target), LEVELS.lowest, LEVELS.highest);
}
