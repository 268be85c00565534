import { attempt, orNull } from "../../common/problem.js";
import { describeRuns } from "../../common/range.js";
import { type Conventions, type CountConventions, DEFAULT_CONVENTIONS } from "../life-table/conventions.js";
import { checkWholeLife } from "../life-table/possible.js";
import type { SmoothingBasis } from "../life-table/smoothing/options.js";
import { FAR_STANDARD, FREE_LEVEL, spreadAmong } from "../life-table/smoothing/spread.js";
import { standardFromTable, USUAL_STANDARD } from "../life-table/smoothing/standard.js";
import type { ObservedMortality } from "./observed.js";
import { pooledYears } from "./pooled.js";
import { type Area, areaCells } from "./smoothed.js";

export const USUAL_BASIS: SmoothingBasis = {
  standard: USUAL_STANDARD,
  spread: FAR_STANDARD,
  description: "smoothed by TOPALS on a general standard",
  warnings: [
    {
      code: "GENERAL_STANDARD",
      message:
        "The area has no parent with death rates, so a general age pattern is its standard. Name a similar population as the standard, or set its parent.",
    },
  ],
};

/**
 * What to smooth a year's areas with. Given `regions`, it is shrinkage, by as much as they truly differ from the
 * standard; else TOPALS.
 */
export function smoothingBasis(
  population: ObservedMortality,
  year: number,
  { poolYears, populationMean }: CountConventions,
  regions?: readonly Area[],
): SmoothingBasis {
  const conventions: Conventions = { ...DEFAULT_CONVENTIONS, poolYears, populationMean };
  const table = population.lifeTable(year, conventions);
  checkWholeLife(table, 0);
  const standard = standardFromTable(table, population.period(year, conventions).schedule);
  const name = `${population.data.code} of ${describeRuns(pooledYears(year, conventions))}`;
  if (!regions) return { standard, spread: FREE_LEVEL, description: `smoothed by TOPALS on ${name}`, warnings: [] };

  const areas = regions.flatMap((area) => {
    const cells = orNull(attempt(() => areaCells(area, year, conventions, standard)));
    return cells ? [cells] : [];
  });
  const spread = spreadAmong(areas);
  const among = `${areas.length} ${areas.length === 1 ? "area" : "areas"}`;
  const description = `shrunk towards ${name}, from which the true levels of ${among} differ by about ${Math.round(100 * spread.level)}%`;
  return { standard, spread, description, warnings: [] };
}
