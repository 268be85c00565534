import type { CauseFactor } from "../causes/decrement.js";
import type { Mortality } from "../mortality/mortality.js";
import { readTable } from "./age-year-table.js";
import { type Effect, reductionOf } from "./effects.js";

/** What a scenario does to single causes in a year. Its other factors reach all causes alike, and leave their shares. */
export function causeFactorsOf(
  adjustments: readonly Effect[],
  base: Pick<Mortality, "years">,
  year: number,
): CauseFactor[] {
  return adjustments.flatMap(({ cut, blend }): CauseFactor[] => {
    if (cut?.group) {
      const reduction = reductionOf(cut, base);
      return [{ group: cut.group, factorAt: (age) => 1 - reduction(year, age) }];
    }
    if (!blend) return [];
    const sexes = [blend.female, blend.male].map((own) => causeFactorsOf(own, base, year));
    const groups = new Map(sexes.flat().map(({ group }) => [group.code, group]));
    return [...groups.values()].map((group) => ({
      group,
      factorAt(age): number {
        const [female, male] = sexes.map((own) =>
          own.reduce((product, each) => (each.group.code === group.code ? product * each.factorAt(age) : product), 1),
        );
        return female + readTable(blend.maleShares, year, age) * (male - female);
      },
    }));
  });
}
