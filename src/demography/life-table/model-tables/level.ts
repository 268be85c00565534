import { invalid } from "../../../common/problem.js";
import { findRoot } from "../../../numerics/roots.js";
import { survivalBetween } from "../probabilities.js";
import { lifeExpectancyAt } from "../survival.js";
import type { LifeTable } from "../table.js";

/** One figure that a model table must have. */
export interface MortalityLevel {
  readonly infantMortality?: number;
  readonly underFiveMortality?: number;
  readonly lifeExpectancy?: number;
}

const MEASURES = [
  ["infantMortality", (table: LifeTable) => 1 - survivalBetween(table, 0, 1)],
  ["underFiveMortality", (table: LifeTable) => 1 - survivalBetween(table, 0, 5)],
  ["lifeExpectancy", (table: LifeTable) => lifeExpectancyAt(table, 0)],
] as const;

/** The index, between two limits, at which a family of tables has the level. */
export function matchLevel(
  tableAt: (index: number) => LifeTable,
  level: MortalityLevel,
  limits: readonly [number, number],
): number {
  for (const [name, measure] of MEASURES) {
    const target = level[name];
    if (target === undefined) continue;
    const index = findRoot((each) => Math.log(measure(tableAt(each)) / target), ...limits);
    if (index !== null) return index;
    const reach = limits.map((each) => Number(measure(tableAt(each)).toPrecision(3))).sort((a, b) => a - b);
    throw invalid(`${name} is ${target}; this model reaches from about ${reach.join(" to ")}.`, "level", name);
  }
  throw invalid("Give infantMortality, underFiveMortality or lifeExpectancy.", "level");
}
