// Adjustments to any mortality. `kind.ts` is the contract, and `registry.ts` lists the kinds.
//   withAdjustments(base, resolveAdjustments([{ scale: { factor: 0.8 } }], context).adjustments)
export { type AgeYearTable, yearsInForce } from "./age-year-table.js";
export { maleShares } from "./both-sexes.js";
export { causeFactorsOf } from "./cause-factors.js";
export { checkAdjustments } from "./check.js";
export { actsOn, onlySexOf, pathOf, type ScenarioDefinition } from "./definition.js";
export { type Assumption, type AssumptionChange, assumptionsIn, changesBetween } from "./differences.js";
export type { Effect } from "./effects.js";
export type { FoundCause } from "./kind.js";
export type { CauseAdjustment } from "./kinds/reduce-cause.js";
export { type Layers, withAdjustments, withLayers } from "./layers.js";
export type { Adjustment } from "./registry.js";
export { type Resolution, type ResolutionContext, resolveAdjustments } from "./resolve.js";
