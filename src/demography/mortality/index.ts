// `Mortality`, which observed data, forecasts and scenarios all implement, and the figures that it gives over years.
//   centralResults(mortality, { quantity: { kind: "LIFE_EXPECTANCY", age: 65, basis: "COHORT" }, years, conventions })

export { checkJointTerms, type JointTerms, jointAnnuities } from "./joint-annuity.js";
export type { Mortality } from "./mortality.js";
export {
  type Basis,
  centralResults,
  checkQuantity,
  memoizeTables,
  type Quantity,
  type QuantityQuery,
} from "./quantity.js";
export { type RateSurface, rateSurface } from "./rate-surface.js";
export type { PathSeries } from "./single-age-paths.js";
export { type Answer, answerQuestions, noAnswer, type Question, type Side, USUAL_INTERVAL } from "./uncertainty.js";
export { selectYears } from "./years.js";
