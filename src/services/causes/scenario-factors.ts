import type { CauseFactor } from "../../demography/causes/decrement.js";
import type { MortalitySource } from "../mortality.js";

/** What a scenario does to single causes in a year. Scaling the rates reaches all causes alike, and leaves their shares. */
export function causeFactorsIn(_source: MortalitySource, _year: number): CauseFactor[] {
  return [];
}
