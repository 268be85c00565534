// Many populations' data for a few years. Reading all of each would cost far more than their tables do.

import type { Sex } from "../../demography/core/index.js";
import { Dataset, ObservedMortality, sourcesOf, tellsOldAge } from "../../demography/observed/index.js";
import { parseWindow } from "../../store/series-windows.js";

/** Some years of one population, as JSON. */
export interface Window {
  readonly code: string;
  /** Null where it has no figures in those years. */
  readonly json: string | null;
}

export function observedInWindow({ code, json }: Window, sex: Sex): ObservedMortality {
  return new ObservedMortality(new Dataset(code, json ? parseWindow(json) : []), sex);
}

/**
 * Whether a window gives a year the same table as all the data would. It does not where that is made from causes, from
 * censuses, from deaths and rates, or on other years' age pattern.
 */
export function isRegular(observed: ObservedMortality, year: number): boolean {
  if (observed.data.hasCensus || !observed.years.includes(year)) return false;
  const measures = sourcesOf(observed.data, observed.sex, year).map(({ measure }) => measure);
  return tellsOldAge(observed.period(year).schedule) && !(measures.includes("RATE") && measures.includes("DEATHS"));
}
