import { checkRange, inRange, type Range } from "../../common/range.js";
import { distinctSorted, last } from "../../numerics/arrays.js";
import { type AgeGrid, intervalHolding } from "../core/ages.js";

export interface RateSurface {
  readonly ages: readonly number[];
  readonly years: readonly number[];
  /** By year, then by age. */
  readonly mx: readonly (readonly (number | null)[])[];
}

type Rates = AgeGrid & { readonly mx: readonly number[] };

/** Each year's rates on every age at which some year starts an interval. A year may have none. */
export function rateSurface(years: readonly number[], byYear: readonly (Rates | null)[], range?: Range): RateSurface {
  checkRange(range, "ages");
  const ages = distinctSorted(byYear.flatMap((rates) => rates?.ages ?? [])).filter((age) => inRange(age, range));
  return { ages, years, mx: byYear.map((rates) => ages.map((age) => rates && rateAt(rates, age))) };
}

function rateAt(rates: Rates, age: number): number | null {
  // An open interval's rate is an average over all later ages, and true of none of them.
  if (rates.end === null && age > last(rates.ages)) return null;
  const rate = rates.mx[intervalHolding(rates, age)];
  return rate >= 0 ? rate : null;
}
