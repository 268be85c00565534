import { ObservedMortality } from "./observed.js";

/** The same data for the other sex; null for both sexes together. It may have no years. */
export function otherSexOf({ data, sex }: ObservedMortality): ObservedMortality | null {
  return sex === "TOTAL" ? null : new ObservedMortality(data, sex === "MALE" ? "FEMALE" : "MALE");
}
