import { attempt, orNull, Problem } from "../../common/problem.js";
import { checkRange, inRange, type Range } from "../../common/range.js";
import { last, sequence, sum } from "../../numerics/arrays.js";
import type { TimeSeries } from "../../numerics/time-series/series.js";
import {
  fitSeries,
  forecastSeries,
  type SeriesModel,
  type SeriesSpec,
  standardErrors,
} from "../../numerics/time-series/series-model.js";
import { fitSmoothing } from "../../numerics/time-series/smoothing.js";
import { type AgeGrid, ageLabel, sumInto, widthAt } from "../core/ages.js";
import { DEFAULT_CONVENTIONS } from "../life-table/conventions.js";
import { checkWholeLife } from "../life-table/possible.js";
import { lifeExpectancyAt } from "../life-table/survival.js";
import { gridOf } from "../models/grid.js";
import { checkSeriesSpec } from "../models/projection/series-spec.js";
import { yearsWithRates } from "../models/spec.js";
import { scheduleOn } from "../models/year-cells.js";
import { withUnknownAgesSpread } from "../observed/counts.js";
import type { ObservedMortality } from "../observed/observed.js";
import { checkEnd } from "./spec.js";

export type TrendQuantity = "LOG_RATE" | "RATE" | "DEATH_SHARE" | "LIFE_EXPECTANCY";

export interface AgeTrendSpec {
  readonly to: number;
  /** Default: `LOG_RATE`. */
  readonly quantity?: TrendQuantity;
  readonly method?: SeriesSpec;
  readonly ages?: Range;
  readonly years?: Range;
  readonly excludeYears?: readonly number[];
}

/** One age interval's values, without the years in which it has none. */
export interface AgeSeries extends TimeSeries {
  readonly age: number;
  readonly width: number | null;
}

export interface AgeTrend extends AgeSeries {
  readonly model: SeriesModel;
  /** NaN until the model starts. */
  readonly predictions: readonly number[];
  readonly years: readonly number[];
  readonly means: readonly number[];
  readonly errors: readonly number[] | null;
}

const VALUES = { LOG_RATE: rates, RATE: rates, DEATH_SHARE: deathShares, LIFE_EXPECTANCY: expectancies };

export function seriesByAge(observed: ObservedMortality, request: AgeTrendSpec): AgeSeries[] {
  checkRange(request.ages, "ages");
  checkRange(request.years, "years");
  const { quantity = "LOG_RATE" } = request;
  const isShare = quantity === "DEATH_SHARE";
  const excluded = new Set(request.excludeYears);
  const years = (
    isShare ? observed.data.years.filter((year) => deathsIn(observed, year)) : yearsWithRates(observed)
  ).filter((year) => inRange(year, request.years) && !excluded.has(year));
  if (years.length < 2) {
    const message = `A trend needs two years or more with ${isShare ? "deaths" : "rates"}, and ${observed.data.code} has ${years.length} of those asked for.`;
    throw new Problem("TOO_FEW_YEARS", message, { field: ["years"] });
  }
  checkEnd(last(years), request.to);

  const { grid, byYear } = VALUES[quantity](observed, years, request.ages);
  return grid.ages.map((age, x) => {
    const all = byYear.map((values) => (quantity === "LOG_RATE" ? Math.log(values[x]) : values[x]));
    const times = years.filter((_, t) => Number.isFinite(all[t]));
    checkSeries(request.method ?? {}, times, ageLabel(grid, x));
    return { age, width: widthAt(grid, x), times, values: all.filter(Number.isFinite) };
  });
}

/** Fits and forecasts each age's series. Exponential smoothing gives all ages the same constants: Taylan (2012). */
export function fitAgeTrends(group: readonly AgeSeries[], method: SeriesSpec, to: number): AgeTrend[] {
  const models = method.smoothing
    ? fitSmoothing(method.smoothing, group)
    : group.map((series) => fitSeries(method, series));
  return group.map((series, x) => {
    const years = sequence(last(series.times) + 1, to);
    const forecast = forecastSeries(models[x], series, years.length);
    const { predictions, means } = forecast;
    return {
      ...series,
      model: models[x],
      predictions,
      years,
      means,
      errors: standardErrors(models[x], forecast, true),
    };
  });
}

function checkSeries(method: SeriesSpec, times: readonly number[], label: string): void {
  if (times.length < 2) {
    const message = `Age ${label} has a usable value in fewer than two years. Take ages that leave it out, or quantity RATE.`;
    throw new Problem("TOO_FEW_YEARS", message, { field: ["ages"] });
  }
  const problem = attempt(() => checkSeriesSpec(method, times));
  if (!(problem instanceof Problem)) return;
  const where = problem.code === "TOO_FEW_YEARS" ? `Age ${label}: ` : "";
  throw new Problem(problem.code, where + problem.message, problem.place).under("method");
}

interface ValuesByYear {
  readonly grid: AgeGrid;
  readonly byYear: readonly (readonly number[])[];
}

function rates(observed: ObservedMortality, years: readonly number[], ages?: Range): ValuesByYear {
  const grid = gridOf(
    years.map((year) => observed.period(year).schedule),
    ages,
  );
  return { grid, byYear: years.map((year) => scheduleOn(observed, year, grid).mx) };
}

/** At the start of each interval. A year whose table is refused has none. */
function expectancies(observed: ObservedMortality, years: readonly number[], ages?: Range): ValuesByYear {
  const grid = gridOf(
    years.map((year) => observed.period(year).schedule),
    ages,
  );
  const byYear = years.map((year) => {
    const table = attempt(() => observed.lifeTable(year, DEFAULT_CONVENTIONS));
    if (table instanceof Problem || attempt(() => checkWholeLife(table, grid.ages[0])) instanceof Problem)
      return grid.ages.map(() => NaN);
    return grid.ages.map((age) => orNull(attempt(() => lifeExpectancyAt(table, age))) ?? NaN);
  });
  return { grid, byYear };
}

/** Each age's share of the deaths at all ages, whichever ages are shown. */
function deathShares(observed: ObservedMortality, years: readonly number[], ages?: Range): ValuesByYear {
  const deaths = years.flatMap((year) => deathsIn(observed, year) ?? []);
  const grid = gridOf(deaths, ages);
  const byYear = deaths.map((counts) => {
    const total = sum(counts.values.map((count) => count || 0));
    return sumInto(counts.values, counts, grid).map((count) => count / total);
  });
  return { grid, byYear };
}

/** A year's deaths by age. Shares need no exposure, so deaths that were imported alone serve too. */
function deathsIn(observed: ObservedMortality, year: number): (AgeGrid & { values: readonly number[] }) | null {
  const imported = observed.data.find(observed.sex, year, "DEATHS");
  if (imported) return withUnknownAgesSpread(imported);
  const schedule = observed.years.includes(year) ? observed.period(year).schedule : null;
  return schedule?.counts ? { ages: schedule.ages, end: schedule.end, values: schedule.counts.deaths } : null;
}
