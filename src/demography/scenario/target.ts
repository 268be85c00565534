import { findRoot } from "../../numerics/roots.js";
import type { Conventions } from "../life-table/conventions.js";
import { lifeExpectancyAt } from "../life-table/survival.js";
import { withRates } from "../life-table/table.js";
import type { Mortality } from "../mortality.js";
import { Problem, within } from "../problem.js";
import { inRange } from "../range.js";
import type { Target } from "./definition.js";

/** A target that takes rates a hundred times lower or higher is a slip of the keyboard. */
const LARGEST_LOG_FACTOR = Math.log(100);

/** The one factor on the rates of the target's ages that gives its life expectancy in its year. */
export function solveTarget(mortality: Mortality, target: Target, conventions: Conventions): number {
  const { lifeExpectancy, year, age, ages } = target;
  const table = within(["year"], () => mortality.lifeTable(year, conventions));
  const expectancyAt = (logFactor: number): number => {
    const mx = table.mx.map((rate, i) => (inRange(table.ages[i], ages) ? rate * Math.exp(logFactor) : rate));
    return lifeExpectancyAt(withRates(table, mx), age);
  };
  if (within(["age"], () => lifeExpectancyAt(table, age)) === lifeExpectancy) return 1;
  const root = findRoot((x) => expectancyAt(x) - lifeExpectancy, -LARGEST_LOG_FACTOR, LARGEST_LOG_FACTOR);
  if (root !== null) return Math.exp(root);

  const [least, most] = [LARGEST_LOG_FACTOR, -LARGEST_LOG_FACTOR].map((x) => expectancyAt(x).toFixed(1));
  throw new Problem(
    "TARGET_UNREACHABLE",
    `Changing the rates of these ages gives a life expectancy at ${age} of ${least} to ${most} years in ${year}, not ${lifeExpectancy}. Widen the ages or move the target.`,
    { field: ["lifeExpectancy"] },
  );
}
