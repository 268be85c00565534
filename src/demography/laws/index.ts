// Laws of mortality, and their fit to one schedule.
//   fitLaw(schedule, { law: "KANNISTO", ages: { from: 80 } }).parameters
export { costOfLaw, inflectionAge, type LawFit, type LawSpec, rankLaws } from "./fit.js";
export { LAWS, type Law } from "./laws.js";
