import type { CauseFactor } from "../../demography/causes/index.js";
import { causeFactorsOf } from "../../demography/scenario/index.js";
import type { MortalitySource } from "../mortality/source.js";

export function causeFactorsIn({ layers, mortality }: MortalitySource, year: number): CauseFactor[] {
  return causeFactorsOf(layers.adjustments ?? [], mortality, year);
}
