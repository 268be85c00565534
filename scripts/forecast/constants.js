import { estimateCoefficients } from "./coefficients.js";
import { estimateReference } from "./reference.js";
import { estimateVariances } from "./variances.js";

/** All that the recommended forecast learns from these countries and their cases, from outcomes up to `lastYear`. */
export function estimateConstants(countries, allCases, lastYear = Infinity) {
  const codes = countries.map(({ code }) => code);
  const cases = allCases.filter(({ code, state }) => codes.includes(code) && state.origin < lastYear);
  const reference = estimateReference(countries);
  const coefficients = estimateCoefficients(cases, reference, lastYear);
  return { reference, coefficients, variances: estimateVariances(cases, reference, coefficients, lastYear) };
}
