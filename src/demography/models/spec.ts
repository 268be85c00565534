import { type AgeGrid, commonGrid, describeAges, sliceGrid } from "../ages.js";
import type { Observed } from "../observed/observed.js";
import { invalid, Problem } from "../problem.js";
import { checkRange, describeRange, describeRuns, inRange, type Range } from "../range.js";
import type { Schedule } from "../schedule.js";
import type { ModelRequest, ModelSpec } from "./model.js";

/** Older ages have too few deaths for a trend of their own; tables extend the model's rates to them. */
const DEFAULT_OLDEST_AGE = 100;

export function resolveModel(observed: Observed, request: ModelRequest): ModelSpec {
  checkRange(request.ages, "ages");
  checkRange(request.years, "years");
  const years = yearsWithRates(observed).filter(
    (year) => inRange(year, request.years) && !request.excludeYears?.includes(year),
  );
  if (years.length < 2) {
    throw new Problem(
      "TOO_FEW_YEARS",
      `A model needs two years of data or more, and this one has ${years.length}. ${observed.data.code} covers ${describeRuns(observed.years)}.`,
      { field: ["years"] },
    );
  }

  const schedules = years.map((year) => observed.period(year).schedule);
  const hasCounts = schedules.every((schedule) => schedule.counts);
  const estimator = request.estimator ?? (hasCounts ? "POISSON" : "SVD");
  if (estimator === "POISSON" && !hasCounts) {
    const ratesOnly = describeRuns(years.filter((_, t) => !schedules[t].counts));
    throw new Problem(
      "COUNTS_NEEDED",
      `Poisson likelihood needs deaths and exposure, and ${observed.data.code} has only rates for ${ratesOnly}. Use estimator SVD.`,
      { field: ["estimator"] },
    );
  }
  return { family: request.family, estimator, grid: gridOf(schedules, request.ages), years };
}

export function yearsWithRates(observed: Observed): number[] {
  return observed.years.filter((year) => observed.period(year).schedule.mx.some((rate) => !Number.isNaN(rate)));
}

function gridOf(schedules: readonly Schedule[], ages: Range = {}): AgeGrid {
  const grid = commonGrid(schedules);
  if (!grid) throw invalid("These years share no age interval; fit a shorter period.", "years");
  const range = { from: ages.from, to: ages.to ?? Math.max(DEFAULT_OLDEST_AGE, (ages.from ?? 0) + 10) };
  const first = grid.ages.findIndex((age) => inRange(age, range));
  if (first < 0) {
    throw invalid(`No age interval starts in ${describeRange(ages)}; the data covers ${describeAges(grid)}.`, "ages");
  }
  return sliceGrid(grid, first, grid.ages.findLastIndex((age) => inRange(age, range)) + 1);
}
