import type { CauseFactor } from "../../demography/causes/decrement.js";
import { causeFactorsOf } from "../../demography/scenario/cause-factors.js";
import type { MortalitySource } from "../mortality.js";

export function causeFactorsIn({ layers, mortality }: MortalitySource, year: number): CauseFactor[] {
  return causeFactorsOf(layers.adjustments ?? [], mortality, year);
}
