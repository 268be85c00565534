import type { CauseFactor } from "../../demography/causes/index.js";
import { causeFactor } from "../../demography/forecast/index.js";
import { causeFactorsOf } from "../../demography/scenario/index.js";
import type { MortalitySource } from "../mortality/source.js";

export function causeFactorsIn({ layers, mortality }: MortalitySource, year: number): CauseFactor[] {
  const { origin = Infinity, causes } = layers.forecast ?? {};
  const projected = (year > origin ? (causes?.parts ?? []) : []).map(({ group, trend }) => ({
    group,
    factorAt: (age: number): number => causeFactor(trend, year - origin - 1, age),
  }));
  return [...projected, ...causeFactorsOf(layers.adjustments ?? [], mortality, year)];
}
