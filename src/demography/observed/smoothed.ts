import { distinctWarnings, Problem, type Warning } from "../../common/problem.js";
import { describeRuns } from "../../common/range.js";
import { last } from "../../numerics/arrays.js";
import { type AgeGrid, addsUpTo } from "../core/ages.js";
import { describeSex, type Sex } from "../core/sex.js";
import { RISING_FROM } from "../life-table/closure/completion.js";
import type { Conventions, CountConventions } from "../life-table/conventions.js";
import { cellsOf } from "../life-table/smoothing/cells.js";
import type { Cell } from "../life-table/smoothing/offsets.js";
import type { Standard } from "../life-table/smoothing/options.js";
import { smoothedTable } from "../life-table/smoothing/table.js";
import type { LifeTable } from "../life-table/table.js";
import type { Dataset } from "./dataset.js";
import { exposureOrSum, type Period } from "./period.js";
import { pooledYears } from "./pooled.js";

/** From here on, the ages within the open group move life expectancy by about a tenth of a year or less. */
const HARMLESS_OPEN_AGE = 85;

/** One sex of a small area. */
export interface Area {
  readonly data: Dataset;
  readonly sex: Sex;
  period(year: number, conventions: CountConventions): Period;
}

/** An area's table of a year, smoothed as the conventions say. */
export function smoothedTableOf(area: Area, year: number, conventions: Conventions): LifeTable {
  const years = pooledYears(year, conventions);
  const periods = years.map((each) => area.period(each, { ...conventions, poolYears: 1 }));
  const basis = conventions.smoothing?.bases?.[year];
  if (!basis) throw new Error(`No standard was loaded for ${year}.`);
  if ("code" in basis) throw Problem.fromFault(basis);
  const counted = years.map((each) => countedYear(area, each, conventions, basis.standard));
  return smoothedTable(
    counted.flatMap(({ cells }) => cells),
    basis,
    conventions,
    {
      sex: area.sex,
      source: `Deaths and exposure of ${describeRuns(years)}`,
      firstAge: Math.max(...periods.map(({ schedule }) => schedule.ages[0])),
      warnings: distinctWarnings(
        periods.flatMap(({ warnings }, t) => [...warnings, ...openAgeWarnings(counted[t].exposure)]),
      ),
    },
  );
}

/** The deaths of each pooled year against a standard. */
export function areaCells(area: Area, year: number, conventions: CountConventions, standard: Standard): Cell[] {
  return pooledYears(year, conventions).flatMap((each) => countedYear(area, each, conventions, standard).cells);
}

/** One year's cells, and the ages of the exposure behind them. A total of deaths will do, if the exposure is by age. */
function countedYear(
  area: Area,
  year: number,
  conventions: CountConventions,
  standard: Standard,
): { cells: Cell[]; exposure: AgeGrid } {
  const { data, sex } = area;
  const refusal = (what: string, code: "INCOMPLETE_DATA" | "COUNTS_NEEDED" = "INCOMPLETE_DATA"): Problem =>
    new Problem(code, `For ${describeSex(sex)} ${year}, ${data.code} ${what}, which smoothing needs.`);
  const { ages, end, counts } = area.period(year, { ...conventions, poolYears: 1 }).schedule;
  if (!counts) throw refusal("has rates but no counts", "COUNTS_NEEDED");
  const own = exposureOrSum(data, sex, year, conventions.populationMean);
  const exposure = own && addsUpTo(own, { ages, end }) ? own : { ages, end, values: counts.exposure };
  if (exposure.end === null && last(exposure.ages) < RISING_FROM.lowest) {
    throw refusal("does not count its old people apart from its young");
  }
  const cells = cellsOf({ ages, end, values: counts.deaths }, exposure, standard);
  if (cells.length === 0) throw refusal("has nobody at the standard's ages");
  return { cells, exposure };
}

function openAgeWarnings(exposure: AgeGrid): Warning[] {
  if (exposure.end !== null || last(exposure.ages) >= HARMLESS_OPEN_AGE) return [];
  const message = `The ages end at ${last(exposure.ages)}+, and that group is taken to be as old as the standard's. If it is younger, life expectancy is overstated.`;
  return [{ code: "LOW_OPEN_AGE", message }];
}
