import {
  AGE_COHORT,
  APC,
  CBD,
  LEE_CARTER_TWO_TERM,
  M6,
  M7,
  PLAT,
  PLAT_REDUCED,
  POLYNOMIAL_GLM,
  REDUCTION_FACTORS,
  RENSHAW_HABERMAN,
} from "./families/age-period-cohort/families.js";
import { COINTEGRATED_LEE_CARTER } from "./families/cointegrated.js";
import { CONVERGENCE } from "./families/convergence/family.js";
import { GIROSI_KING } from "./families/girosi-king/family.js";
import { HYNDMAN_ULLAH } from "./families/hyndman-ullah/family.js";
import { IMPROVEMENT_RATES } from "./families/improvement-rates/family.js";
import { LAW_PARAMETERS } from "./families/law-parameters/family.js";
import { BOOTH_MAINDONALD_SMITH, LEE_CARTER, LEE_MILLER } from "./families/lee-carter/families.js";
import { LI_LEE } from "./families/li-lee.js";
import { BAYESIAN_LEE_CARTER } from "./families/state-space/bayesian.js";
import { DE_JONG_TICKLE } from "./families/state-space/de-jong-tickle.js";
import type { Family } from "./family.js";
import type { ModelSpec } from "./model.js";

/** A family whose options and details are its own affair. */
type AnyFamily = Family<object, unknown, string>;

/** Every model family, under its value in the API's enum `ModelFamily`, in the order that menus show them. */
export const FAMILIES = {
  LEE_CARTER,
  LEE_MILLER,
  BOOTH_MAINDONALD_SMITH,
  LEE_CARTER_TWO_TERM,
  CONVERGENCE,
  IMPROVEMENT_RATES,
  HYNDMAN_ULLAH,
  LI_LEE,
  COINTEGRATED_LEE_CARTER,
  DE_JONG_TICKLE,
  BAYESIAN_LEE_CARTER,
  GIROSI_KING,
  APC,
  RENSHAW_HABERMAN,
  CBD,
  M6,
  M7,
  PLAT,
  PLAT_REDUCED,
  AGE_COHORT,
  REDUCTION_FACTORS,
  POLYNOMIAL_GLM,
  LAW_PARAMETERS,
} satisfies Record<string, AnyFamily>;

export type ModelFamily = keyof typeof FAMILIES;

/** The options that some families take and others do not. */
export const FAMILY_OPTIONS: readonly string[] = [
  ...new Set(Object.values<AnyFamily>(FAMILIES).flatMap(({ options }) => options)),
];

export function familyOf({ family }: Pick<ModelSpec, "family">): AnyFamily {
  return FAMILIES[family as ModelFamily];
}
