import { checkBetween } from "../../../common/limits.js";
import { invalid, Problem, within } from "../../../common/problem.js";
import { describeRange, inRange } from "../../../common/range.js";
import { findRoot } from "../../../numerics/roots.js";
import { HIGHEST_AGE } from "../../core/ages.js";
import type { Conventions } from "../../life-table/conventions.js";
import { lifeExpectancyAt } from "../../life-table/survival.js";
import { byInterval, withRates } from "../../life-table/table.js";
import type { Mortality } from "../../mortality/mortality.js";
import { checkYear, describeExtent, type Extent, withFirstYear } from "../extent.js";
import type { AdjustmentKind } from "../kind.js";

interface TargetAdjustment extends Extent {
  readonly lifeExpectancy: number;
  readonly year: number;
  readonly age?: number;
}

/** A target that takes rates a hundred times lower or higher is taken for a typing error. */
const LARGEST_LOG_FACTOR = Math.log(100);

/** Scales the rates, phased in by a year, so that life expectancy reaches a given figure in that year. */
export const target: AdjustmentKind<TargetAdjustment> = {
  check({ age, lifeExpectancy }) {
    checkBetween(age, [0, HIGHEST_AGE], "age");
    checkBetween(lifeExpectancy, [0.1, HIGHEST_AGE], "lifeExpectancy");
  },
  resolve(input, { base, soFar, conventions }) {
    const { lifeExpectancy, age = 0, year, ages, sex } = input;
    checkYear(year, base);
    const { years } = withFirstYear({ years: input.years }, base);
    if (!inRange(year, years)) {
      throw invalid(
        `The target's year, ${year}, lies outside the years that it acts on, ${describeRange(years)}.`,
        "year",
      );
    }
    const scale = { factor: solveTarget(soFar, input, conventions), ages, years, sex, fullBy: year };
    const description = `Life expectancy at ${age} brought to ${lifeExpectancy} in ${year}: rates multiplied by ${Number(scale.factor.toPrecision(4))}${describeExtent(scale)}.`;
    return { effect: { scale }, extent: scale, description, solvedFactor: scale.factor };
  },
};

/** The one factor on the rates of the target's ages that gives its life expectancy in its year. */
function solveTarget(mortality: Mortality, target: TargetAdjustment, conventions: Conventions): number {
  const { lifeExpectancy, year, age = 0, ages } = target;
  const table = within(["year"], () => mortality.lifeTable(year, conventions));
  const expectancyAt = (logFactor: number): number => {
    const factors = byInterval(table, (each) => (inRange(each, ages) ? Math.exp(logFactor) : 1));
    const mx = table.mx.map((rate, i) => rate * factors[i]);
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
