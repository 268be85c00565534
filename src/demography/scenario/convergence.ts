import { last } from "../../numerics/arrays.js";
import type { Conventions } from "../life-table/conventions.js";
import type { Mortality } from "../mortality.js";
import { strengthOf } from "./adjustments.js";
import { type AgeYearTable, readRow } from "./age-year-table.js";
import type { Convergence } from "./definition.js";

/**
 * The factors that turn each year's change of a log rate into a weighted mean of its own and the long-term one.
 * The first projected year has no projected one before it, and keeps its rates.
 */
export function convergenceFactors(
  mortality: Mortality,
  convergence: Convergence,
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
