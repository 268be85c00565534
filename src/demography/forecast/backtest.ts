import { checkLevel } from "../../common/limits.js";
import { attempt, invalid, Problem } from "../../common/problem.js";
import { checkRange, describeRuns, inRange, type Range } from "../../common/range.js";
import { last, sequence } from "../../numerics/arrays.js";
import { commonGrid, widthAt } from "../core/ages.js";
import { regroup, type Schedule } from "../core/schedule.js";
import type { Conventions } from "../life-table/conventions.js";
import { checkWholeLife, isJudged } from "../life-table/possible.js";
import { lifeExpectancyAt } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";
import { yearsWithRates } from "../models/spec.js";
import { statisticOf } from "../mortality/mortality.js";
import { checkLimits } from "../mortality/quantity.js";
import type { ObservedMortality } from "../observed/observed.js";
import { errorSums, type Trial } from "./backtest-scores.js";
import { type GroupData, makeForecast } from "./make.js";
import { checkPaths, type ForecastSpec } from "./spec.js";

export interface BacktestMethod extends Pick<ForecastSpec, "models" | "jumpOff" | "index" | "driftUncertainty"> {
  readonly label?: string;
  /** Only this many years up to each origin are fitted. */
  readonly window?: number;
}

/** The settings that all methods of a back-test share. */
export interface BacktestDesign extends Pick<ForecastSpec, "paths" | "seed"> {
  readonly horizon: number;
  /** Of the life expectancy that is scored. */
  readonly age: number;
  /** Of the rates that are scored. */
  readonly ages?: Range;
  readonly level: number;
}

const LONGEST_HORIZON = 100;
const MOST_ORIGINS = 50;
const USUAL_ORIGINS = { count: 5, step: 5, fewestYears: 5 };
/**
 * The oldest age whose rate is scored by default. Older rates have few deaths, and differ more by closure than by
 * forecast.
 */
const OLDEST_SCORED_AGE = 89;

/** Checks the design, and gives its origins in order. */
export function resolveOrigins(
  observed: ObservedMortality,
  design: BacktestDesign,
  given?: readonly number[],
): number[] {
  const { horizon } = design;
  if (horizon < 1 || horizon > LONGEST_HORIZON) {
    throw invalid(`The horizon is ${horizon}; it must be from 1 to ${LONGEST_HORIZON} years.`, "horizon");
  }
  checkLevel(design.level);
  checkRange(design.ages, "ages");
  checkPaths(design.paths);
  const years = yearsWithRates(observed);
  const coverage = `${observed.data.code} covers ${describeRuns(years)}`;
  const canStart = (origin: number): boolean =>
    years.includes(origin) && years.some((year) => year > origin && year <= origin + horizon);

  if (!given) {
    const { count, step, fewestYears } = USUAL_ORIGINS;
    const latest = last(years) - horizon;
    const usual = sequence(latest - step * (count - 1), latest, step).filter(
      (origin) => canStart(origin) && years.indexOf(origin) >= fewestYears - 1,
    );
    if (usual.length > 0) return usual;
    const message = `${coverage}, which leaves too few years to fit before a horizon of ${horizon}. Shorten it, or give origins.`;
    throw new Problem("TOO_FEW_YEARS", message, { field: ["horizon"] });
  }
  if (given.length === 0 || given.length > MOST_ORIGINS) throw invalid(`Give 1 to ${MOST_ORIGINS} origins.`, "origins");
  const odd = given.findIndex((origin) => !canStart(origin));
  if (odd < 0) return years.filter((year) => given.includes(year));
  throw invalid(
    `The origin ${given[odd]} needs data of its own and within the horizon; ${coverage}.`,
    "origins",
    `${odd}`,
  );
}

/**
 * Forecasts by one method from one origin, and sets the result beside what happened. No data after the origin is used.
 */
export function runTrial(
  observed: ObservedMortality,
  { window, models, ...method }: BacktestMethod,
  origin: number,
  design: BacktestDesign,
  conventions: Conventions,
  groups: GroupData = [],
): Trial {
  const { horizon, age, level, paths, seed } = design;
  const known = observed.through(origin);
  if (window !== undefined && (window < 2 || !models)) {
    throw invalid(
      "A window is 2 years or more, and needs models: the recommended method chooses its own years.",
      "window",
    );
  }
  const windowed = models?.map((model) => {
    if (window === undefined) return model;
    return { ...model, years: { ...model.years, from: Math.max(origin - window + 1, model.years?.from ?? -Infinity) } };
  });
  const forecast = makeForecast(known, { ...method, models: windowed, to: origin + horizon, paths, seed }, groups);

  const expectancy = (table: LifeTable): number => lifeExpectancyAt(table, age);
  const possible = (table: LifeTable): LifeTable => {
    checkWholeLife(table, age);
    return table;
  };
  const outcomes = forecast.years.flatMap((year) => {
    const actual = attempt(() => possible(observed.lifeTable(year, conventions)));
    if (actual instanceof Problem) return [];
    const table = possible(forecast.lifeTable(year, conventions));
    const sample = forecast.simulate(year, conventions, expectancy);
    const rates = errorSums(ratePairs(observed.period(year).schedule, table, design.ages));
    const limits = sample && statisticOf(sample, { kind: "INTERVAL", level }, conventions);
    const interval = limits && { lower: limits[0], upper: limits[1] };
    if (limits && isJudged(table)) checkLimits({ kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" }, limits, year);
    return { origin, year, observed: expectancy(actual), forecast: expectancy(table), interval, rates };
  });
  if (outcomes.length === 0) {
    throw new Problem("NO_DATA", `No year in ${describeRuns(forecast.years)} has a life table to score a forecast by.`);
  }
  return { description: forecast.description, outcomes, warnings: forecast.warnings };
}

/** The closed intervals that the data and the forecast's table share. Counts are added up to a table's wider ones. */
function ratePairs(actual: Schedule, table: LifeTable, ages?: Range): { observed: number; forecast: number }[] {
  const shared = commonGrid([actual, { ages: table.ages, end: null }]);
  const schedule = (shared && regroup(actual, shared)) ?? actual;
  const scored = (ages?.from ?? 0) > OLDEST_SCORED_AGE ? ages : { to: OLDEST_SCORED_AGE, ...ages };
  return schedule.ages.flatMap((age, x) => {
    const row = table.ages.indexOf(age);
    const width = widthAt(schedule, x);
    const isShared = row >= 0 && width !== null && width === widthAt(table, row);
    return isShared && inRange(age, scored) && schedule.mx[x] >= 0
      ? { observed: schedule.mx[x], forecast: table.mx[row] }
      : [];
  });
}
