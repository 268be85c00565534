// Laws of mortality, and their fit to one schedule.
//   fitLaw(schedule, { law: "KANNISTO", ages: { from: 80 } }).parameters
export { inflectionAge } from "./curve.js";
export { costOfLaw, type LawFit, type LawSpec, rankLaws } from "./fit.js";
export { LAWS, type Law } from "./laws.js";
