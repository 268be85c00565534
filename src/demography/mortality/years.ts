import { Problem } from "../../common/problem.js";
import { checkRange, describeRange, describeRuns, inRange, type Range } from "../../common/range.js";
import { describeSex } from "../core/sex.js";
import type { Mortality } from "./mortality.js";

/** The years that a range selects. Without a start it begins at the mortality's own first year, if that is in it. */
export function selectYears(mortality: Mortality, range: Range = {}): number[] {
  checkRange(range, "years");
  const own = range.from === undefined ? mortality.years.filter((year) => inRange(year, range)) : [];
  const years = own.length > 0 ? own : mortality.allYears.filter((year) => inRange(year, range));
  if (years.length > 0) return years;
  if (mortality.allYears.length === 0) {
    const message = `There are no ${describeSex(mortality.sex)} death rates in any year. Import deaths with exposure, or rates.`;
    throw new Problem("NO_DATA", message);
  }
  throw new Problem(
    "NO_DATA",
    `There are no rates for ${describeRange(range)}, only for ${describeRuns(mortality.allYears)}.`,
  );
}
