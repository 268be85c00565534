import { checkBetween, type Limits } from "../../../common/limits.js";
import { percent } from "../../../common/numbers.js";
import { invalid } from "../../../common/problem.js";
import { describeRuns } from "../../../common/range.js";
import { last } from "../../../numerics/arrays.js";
import type { Conventions } from "../../life-table/conventions.js";
import type { Mortality } from "../../mortality/mortality.js";
import { type AgeYearTable, readRow } from "../age-year-table.js";
import { describeExtent, type Phased, strengthOf, withFirstYear, yearsWithin } from "../extent.js";
import type { AdjustmentKind } from "../kind.js";

interface ConvergenceAdjustment extends Phased {
  readonly improvement: number;
}

const IMPROVEMENTS: Limits = [-0.1, 0.1];

/** Moves a forecast's yearly improvement to a long-term rate. */
export const converge: AdjustmentKind<ConvergenceAdjustment> = {
  // Each stores a factor for every age and year.
  limit: { count: 10, plural: "convergences" },
  check: ({ improvement }) => checkBetween(improvement, IMPROVEMENTS, "improvement"),
  resolve(input, { base, soFar, isForecast, conventions }) {
    if (!isForecast) {
      throw invalid("Convergence changes how a forecast improves, and this scenario has none. Add a forecast.");
    }
    const extent = withFirstYear(input, base);
    // After a refresh its start may lie before the first projected year. The phasing still counts from that start.
    const years = { ...extent.years, from: Math.max(extent.years.from, base.years[0]) };
    if (yearsWithin({ years }, base).length === 0) {
      throw invalid(`Convergence acts only on the projected years, ${describeRuns(base.years)}.`, "years");
    }
    return {
      effect: { factors: convergenceFactors(soFar, extent, conventions) },
      extent: { ...extent, years },
      description: `Rates improving by ${percent(extent.improvement)} a year${describeExtent(extent)}.`,
    };
  },
};

/**
 * The factors that turn each year's change of a log rate into a weighted mean of its own and the long-term one.
 * The first projected year has no projected one before it, and keeps its rates.
 */
function convergenceFactors(
  mortality: Mortality,
  convergence: ConvergenceAdjustment,
  conventions: Conventions,
): AgeYearTable {
  const weightOf = strengthOf(convergence, mortality);
  const longTerm = Math.log1p(-convergence.improvement);
  const { ages } = mortality.lifeTable(last(mortality.years), conventions);
  const rates = mortality.years.map((year) => {
    const table = mortality.lifeTable(year, conventions);
    return ages.map((age) => readRow({ ages: table.ages, values: table.mx }, age));
  });

  const logFactors = ages.map(() => 0);
  return mortality.years.map((year, t) => {
    const values = ages.map((age, x) => {
      const own = t > 0 ? Math.log(rates[t][x] / rates[t - 1][x]) : NaN;
      if (Number.isFinite(own)) logFactors[x] += weightOf(year, age) * (longTerm - own);
      return Math.exp(logFactors[x]);
    });
    return { year, ages, values };
  });
}
