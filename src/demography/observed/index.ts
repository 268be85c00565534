// The mortality that a population's stored series show, and its crude and standardised rates.
//   new ObservedMortality(new Dataset("DK", series), "FEMALE").lifeTable(2012, DEFAULT_CONVENTIONS)
export { ageingRates } from "./ageing-rate.js";
export { crudeRates } from "./crude-rates.js";
export { Dataset } from "./dataset.js";
export { GROWTH_SPAN } from "./growth.js";
export { type MortalityRatio, mortalityRatio, ratioInterval } from "./mortality-ratio.js";
export { ObservedMortality, tellsOldAge } from "./observed.js";
export { hasLowOpenAge } from "./open-counts.js";
export { pooledYears } from "./pooled.js";
export { smoothingBasis, USUAL_BASIS } from "./smoothing-basis.js";
export { sourcesOf } from "./sources.js";
export {
  type StandardisedRate,
  standardisedInterval,
  standardisedRateOf,
  standardOfPeople,
} from "./standard-populations.js";
