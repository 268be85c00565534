// Models of mortality over age and year. `family.ts` is the contract, and `registry.ts` lists the families.
//   fitModel(resolveModel(observed, { family: "CBD" }), observed).terms
export { fittedSurface, informationCriteria, type ResidualKind, residualsOf } from "./diagnostics.js";
export { cointegrationOf } from "./families/cointegrated.js";
export { lawTrendOf } from "./families/law-parameters/history.js";
export type { LeeCarterOptions } from "./families/lee-carter/families.js";
export { describeModel, fitCommonFactor } from "./fit.js";
export { indexTests } from "./index-tests.js";
export { type CommonFactor, type FittedModel, LARGEST_GROUP, type ModelSpec, type ResolvedModelSpec } from "./model.js";
export { isOutlierYear, shockYearWarnings } from "./outlier-years.js";
export { FAMILIES, familyOf, type ModelFamily } from "./registry.js";
export { resolveModel } from "./spec.js";
export { surfaceOf } from "./surface.js";
