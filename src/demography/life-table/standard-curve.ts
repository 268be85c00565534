import { sequence } from "../../numerics/arrays.js";
import { findRoot } from "../../numerics/roots.js";

// Where data cannot give the shape of old-age mortality, it is the Kannisto curve that reaches 0.75 at age 110. The
// lower a population's rates, the faster they rise towards such a common point, which is Coale and Kisker's (1990) idea.
// That leaves one unknown, the level: the logit of the rate in the year of age that the curve starts at.
// A steepness other than 1 multiplies the rise.

/** From this age on, a table's open rate is held constant. */
export const LAST_SINGLE_AGE = 110;

const LAST_RATE = 0.75;
const LAST_LOGIT = Math.log(LAST_RATE / (1 - LAST_RATE));
/** Keeps a curve that starts near the last rate, or above it, rising. */
const LEAST_RISE = 0.03;
export const LEVELS = { lowest: -8, highest: 4 };

/** The rate at a completed age, which may lie before `fromAge`. */
export function standardCurveRate(level: number, fromAge: number, age: number, steepness = 1): number {
  return 1 / (1 + Math.exp(-level - steepness * riseOf(level, fromAge) * (age - fromAge)));
}

/** By single age, up to `LAST_SINGLE_AGE`. */
export function standardCurveRates(level: number, fromAge: number, steepness = 1): number[] {
  return sequence(fromAge, LAST_SINGLE_AGE).map((age) => standardCurveRate(level, fromAge, age, steepness));
}

/** The death rate of everyone from an age on, in a stable population. Without growth it is one over their life expectancy. */
export function crudeRateFrom(level: number, fromAge: number, growth = 0, steepness = 1): number {
  const [fall, shrinkage] = [Math.exp(-steepness * riseOf(level, fromAge)), Math.exp(-growth)];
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

/** The yearly rise of the logit. */
export function riseOf(level: number, fromAge: number): number {
  return Math.max(LEAST_RISE, (LAST_LOGIT - level) / Math.max(1, LAST_SINGLE_AGE - fromAge));
}
