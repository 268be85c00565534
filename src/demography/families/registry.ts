import type { Family } from "../models/family.js";
import { STRUCTURED_FAMILIES } from "./age-period-cohort/families.js";
import { HYNDMAN_ULLAH } from "./hyndman-ullah/family.js";
import { IMPROVEMENT_RATES } from "./improvement/family.js";
import { LAW_PARAMETERS } from "./law-trends/family.js";
import { LI_LEE } from "./li-lee.js";

export type { FamilyOptions } from "./options.js";

export type FurtherFamily =
  | "APC"
  | "RENSHAW_HABERMAN"
  | "CBD"
  | "M6"
  | "M7"
  | "PLAT"
  | "PLAT_REDUCED"
  | "LEE_CARTER_TWO_TERM"
  | "AGE_COHORT"
  | "REDUCTION_FACTORS"
  | "POLYNOMIAL_GLM"
  | "HYNDMAN_ULLAH"
  | "LI_LEE"
  | "LAW_PARAMETERS"
  | "IMPROVEMENT_RATES";

export const FURTHER_FAMILIES: Record<FurtherFamily, Family> = {
  ...STRUCTURED_FAMILIES,
  HYNDMAN_ULLAH,
  LI_LEE,
  LAW_PARAMETERS,
  IMPROVEMENT_RATES,
};
