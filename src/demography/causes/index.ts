// Causes of death: lists, decrement tables, gains, years lost and decompositions.
//   gainAt(decrement.reduced(decrement.cause("I00-I99"), { reduction: 0.3 }), 0)
export { BUILT_IN_LISTS, hcdCause } from "./built-in-lists.js";
export { normaliseCause } from "./codes.js";
export { type CauseColumns, causeColumns } from "./columns.js";
export {
  addCauseCounts,
  type CauseCounts,
  causeCountsOf,
  lackingAllCauses,
  type SexYear,
  sumOfCauses,
  totalOf,
} from "./counts.js";
export {
  type AgeDecomposition,
  type CauseContribution,
  type DecompositionOptions,
  decomposeByAge,
  decomposeByCause,
} from "./decomposition.js";
export { type Cause, type CauseFactor, DecrementTable, probabilityOfDying } from "./decrement.js";
export { gainAt, gainWithin, meanGain, openIntervalGain, type ReducedMortality } from "./gains.js";
export { findCause, incompleteCauseWarnings, partition, select } from "./grouping.js";
export {
  changeBetween,
  checkIndicator,
  type Indicator,
  intervalOf,
  type Measured,
  measureIndicator,
} from "./indicators.js";
export { type CauseGroup, type CauseList, type CauseListRequest, checkCause, resolveList } from "./lists.js";
export { type RecordedShare, seriesOfCause, standardisedRateOfCause } from "./one-cause.js";
export { latestOrdinary } from "./ordinary-year.js";
export type { Graduation } from "./reduction.js";
export { type Registration, type RegistrationRules, registrationOf } from "./registration.js";
export { deathsIn, rebin, shareMap } from "./shares.js";
export { tallyOf } from "./tally.js";
export { type AgeValues, checkAgeValues, isNet } from "./valuation.js";
export {
  checkLossRules,
  type LossRules,
  standardisedLoss,
  type YearsLost,
  yearsLost,
  yearsLostToAll,
  yearsWithDisability,
} from "./years-lost.js";
