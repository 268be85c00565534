import { Problem } from "../../common/problem.js";
import { describeRange, type Range } from "../../common/range.js";
import { sum } from "../../numerics/arrays.js";
import { type AgeStandard, weightFrom } from "../core/standards.js";
import { checkReaches } from "./possible.js";
import type { LifeTable } from "./table.js";

/**
 * For each of a table's intervals, its share of a standard population at some ages. Within each of the standard's groups
 * the people are spread as the table's own, so the weighted rate is that of the table's groups.
 */
export function standardWeights(table: LifeTable, standard: AgeStandard, ages: Range = {}): number[] {
  const [from, until] = [Math.max(ages.from ?? 0, table.ages[0]), (ages.to ?? Infinity) + 1];
  checkReaches(table, until);
  const bounds = [from, ...standard.ages.filter((age) => age > from && age < until), until];
  const weights = table.ages.map(() => 0);
  for (let g = 0; g < bounds.length - 1; g++) {
    const lived = table.ages.map((start, i) => {
      const end = table.ages.at(i + 1) ?? Infinity;
      const shared = Math.min(end, bounds[g + 1]) - Math.max(start, bounds[g]);
      return shared > 0 ? table.Lx[i] * (end === Infinity ? 1 : shared / (end - start)) : 0;
    });
    const scale = (weightFrom(standard, bounds[g]) - weightFrom(standard, bounds[g + 1])) / sum(lived) || 0;
    for (let i = 0; i < weights.length; i++) weights[i] += scale * lived[i];
  }
  const total = sum(weights);
  if (total > 0 && total < Infinity) return weights.map((weight) => weight / total);
  throw new Problem("AGE_OUT_OF_RANGE", `Of ages ${describeRange(ages)}, the table shares none with the standard.`, {
    field: ["ages"],
  });
}
