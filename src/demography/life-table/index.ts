// Life tables from counts, rates, probabilities, laws or model tables, and the measures taken on them.
//   lifeExpectancyAt(tableFromInput({ ages: [0, 1, 5], mx: [0.02, 0.001, 0.015] }), 0)
export { onAges, onRequestedAges, unabridged } from "./abridge.js";
export { type AnnuityTerms, annuityValue, type Contract, insuranceValue } from "./annuities.js";
export { onDataAges, RISING_FROM } from "./closure/completion.js";
export { HIGH_OPEN_AGE } from "./closure/open-interval.js";
export { type Cohort, cohortLifeTable } from "./cohort.js";
export { type Conventions, DEFAULT_CONVENTIONS, resolveConventions, storedConventions } from "./conventions.js";
export { tableFromInput } from "./from-input.js";
export { tableFromLaw } from "./from-law.js";
export { closedRates } from "./from-probabilities.js";
export { checkPrevalence, healthyInterval, healthyLifeExpectancy } from "./healthy.js";
export type { TableInput } from "./input-checks.js";
export { Lifespan } from "./lifespan.js";
export { brassModel } from "./model-tables/brass.js";
export { infantMortalityBySex } from "./model-tables/infant-mortality.js";
export { type ModelTableInput, modelLifeTable, ratesToStore } from "./model-tables/model-table.js";
export { checkContractFits, checkEveryAge, checkWholeLife } from "./possible.js";
export {
  curtateExpectancy,
  probabilityOfDying,
  probabilityOfSurviving,
  survivalRatios,
  temporaryExpectancy,
} from "./probabilities.js";
export { deathsUsed, samplingInterval } from "./sampling-error.js";
export type { Smoothing, SmoothingBasis } from "./smoothing/options.js";
export { standardWeights } from "./standardised.js";
export { lifeExpectancyAt } from "./survival.js";
export type { LifeTable, TableMethod } from "./table.js";
