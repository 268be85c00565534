// A cohort term can take on a steep trend that the period terms all but cancel, because that mends some small misfit.
// The fitted rates are sound. But carried forward apart, each by its own rule, the two trends stop cancelling, and the
// forecast runs away. So before a forecast such a trend is cancelled exactly, and what is left gets a term of its own.
import { last, mean, sequence, sum } from "../../../../numerics/arrays.js";
import { regress } from "../../../../numerics/least-squares.js";
import type { CohortTerm } from "../../model.js";
import { centredAxes, ramp } from "./cohort-ridge.js";
import { identify } from "./identify.js";
import { type Axes, type Parts, parametersOf, partsOf, type Structure } from "./structure.js";

export interface CohortTrendRule {
  /**
   * A trend up to this slope, in log rate per year of birth, is forecast as it stands. That is the textbook method, and
   * each limit is a little above what England and Wales show, where it is known to work.
   */
  readonly steepest: number;
  /** The same fitted rates, with no such trend in the cohort term. */
  move(parts: Parts, axes: Axes, structure: Structure): Parts;
}

/**
 * The cohort term's slope at the youngest cohort, from a polynomial one degree above those that the other terms can
 * absorb.
 */
export function cohortSlope({ birthYears, gc }: CohortTerm, absorbedDegree: number): number {
  const offsets = birthYears.map((born) => born - last(birthYears));
  const powers = sequence(0, absorbedDegree + 1).map((power) => offsets.map((offset) => offset ** power));
  return regress(powers, gc)[1];
}

/**
 * Moves the cohort term's polynomial trend into `ax`. In a model without `ax`, that trend stands in for the missing age
 * curve.
 */
export const INTO_AGE_CURVE: CohortTrendRule = {
  steepest: 0.025,
  move(parts, axes, { terms }) {
    const withLevel = { level: true, terms, cohort: { absorbedDegree: terms.length } };
    return partsOf(withLevel, axes, identify(withLevel, axes, parametersOf(parts, axes)));
  },
};

/**
 * Moves Renshaw-Haberman's exponential cohort trend out of g: the part that follows b goes into k, and the rest becomes
 * a second term.
 */
export const ALONG_RIDGE: CohortTrendRule = {
  steepest: 0.005,
  move(parts, axes, structure) {
    const { a, b, k, g } = parametersOf(parts, axes);
    const { ages, years, cohorts } = centredAxes(axes);
    const tilt = tiltOf([...b[0]]);
    const cohortRamp = cohorts.map((born) => ramp(-tilt, born));
    const [level, slope] = regress([cohorts.map(() => 1), cohortRamp], g);
    const yearRamp = years.map((year) => ramp(-tilt, year));
    const centre = mean(yearRamp);
    const loadings = ages.map((age) => slope * Math.exp(tilt * age));
    const alongB = sum(loadings) / sum([...b[0]]);
    return partsOf(structure, axes, {
      a: a.map((value, x) => value + level + loadings[x] * centre - slope * ramp(tilt, ages[x])),
      b: [b[0], b[0].map((value, x) => loadings[x] - alongB * value)],
      k: [k[0].map((value, t) => value + alongB * (yearRamp[t] - centre)), k[0].map((_, t) => yearRamp[t] - centre)],
      g: g.map((value, c) => value - level - slope * cohortRamp[c]),
    });
  },
};

/**
 * The growth rate of the exponential that rises as b does from its younger half to its older. A log regression would
 * overweight a b near 0.
 */
function tiltOf(b: readonly number[]): number {
  const half = Math.floor(b.length / 2);
  const ratio = sum(b.slice(-half)) / sum(b.slice(0, half));
  return ratio > 0 ? Math.log(ratio) / (b.length - half) : 0;
}
