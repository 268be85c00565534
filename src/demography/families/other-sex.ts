import { Observed } from "../observed/observed.js";

/** The same data for the other sex; null for both sexes together. It may have no years. */
export function otherSexOf({ data, sex }: Observed): Observed | null {
  return sex === "TOTAL" ? null : new Observed(data, sex === "MALE" ? "FEMALE" : "MALE");
}
