import type { ModelFamily } from "../../generated/graphql.js";

/** Those that can be fitted with no further choices. */
export const FAMILIES: readonly ModelFamily[] = [
  "LEE_CARTER",
  "LEE_MILLER",
  "BOOTH_MAINDONALD_SMITH",
  "LEE_CARTER_TWO_TERM",
  "IMPROVEMENT_RATES",
  "HYNDMAN_ULLAH",
  "LI_LEE",
  "APC",
  "RENSHAW_HABERMAN",
  "CBD",
  "M6",
  "M7",
  "PLAT",
  "PLAT_REDUCED",
  "AGE_COHORT",
  "REDUCTION_FACTORS",
  "POLYNOMIAL_GLM",
];
