import { INFANT_SHARE } from "../core/regroup.js";
import type { Sex } from "../core/sex.js";
import type { A0Rule } from "./conventions.js";
import { axUnderExponentialDeaths } from "./identities.js";

/** `intercept + slope * m0`, for infant death rates under `below`. */
type Segment = readonly [below: number, intercept: number, slope: number];
type Rule = Readonly<Record<"FEMALE" | "MALE", readonly Segment[]>>;

const A0: Readonly<Record<A0Rule, Rule>> = {
  // Andreev and Kingkade (2015), in the form of the Human Mortality Database's protocol.
  ANDREEV_KINGKADE: {
    FEMALE: [
      [0.01724, 0.14903, -2.05527],
      [0.06891, 0.04667, 3.88089],
      [Infinity, 0.31411, 0],
    ],
    MALE: [
      [0.023, 0.14929, -1.99545],
      [0.08307, 0.02832, 3.26021],
      [Infinity, 0.29915, 0],
    ],
  },
  // Coale and Demeny's West rule, as Preston, Heuveline and Guillot (2001) restate it for rates.
  COALE_DEMENY: {
    FEMALE: [
      [0.107, 0.053, 2.8],
      [Infinity, 0.35, 0],
    ],
    MALE: [
      [0.107, 0.045, 2.684],
      [Infinity, 0.33, 0],
    ],
  },
};

const COALE_DEMENY_1_TO_4: Rule = {
  FEMALE: [
    [0.107, 1.522, -1.518],
    [Infinity, 1.361, 0],
  ],
  MALE: [
    [0.107, 1.651, -2.816],
    [Infinity, 1.352, 0],
  ],
};

/** Deaths after five are taken to rise at the usual adult slope, and to match those under five by about age 30. */
const LATER_DEATHS = { slope: 0.09, scale: 0.12 };

export function infantAx(rule: A0Rule, sex: Sex, m0: number): number {
  return apply(A0[rule], sex, m0);
}

export function axAtOneToFour(sex: Sex, m0: number): number {
  return apply(COALE_DEMENY_1_TO_4, sex, m0);
}

/** For a first group such as 0-4, whose deaths fall mostly in its first year unless it is very wide. */
export function axOfGroupFromBirth(rule: A0Rule, sex: Sex, mx: number, width: number): number {
  if (width > 5) {
    const { slope, scale } = LATER_DEATHS;
    const underFive = 1 / (1 + scale * Math.expm1(slope * (width - 5)));
    const early = axOfGroupFromBirth(rule, sex, (underFive * width * mx) / 5, 5);
    return underFive * early + (1 - underFive) * (5 + axUnderExponentialDeaths(slope - mx, width - 5));
  }
  const m0 = INFANT_SHARE * width * mx;
  const later = 1 + (axAtOneToFour(sex, m0) * (width - 1)) / 4;
  return INFANT_SHARE * infantAx(rule, sex, m0) + (1 - INFANT_SHARE) * later;
}

function apply(rule: Rule, sex: Sex, m0: number): number {
  if (sex === "TOTAL") return (apply(rule, "FEMALE", m0) + apply(rule, "MALE", m0)) / 2;
  for (const [below, intercept, slope] of rule[sex]) if (m0 < below) return intercept + slope * m0;
  return NaN;
}
