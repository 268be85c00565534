import {
  type BacktestDesign,
  type BacktestMethod,
  type FittedForecast,
  type ForecastModel,
  PATHS,
  RECOMMENDED_FAMILY,
  WHOLE_PATHS,
} from "../../demography/forecast/index.js";
import { costOfLaw } from "../../demography/laws/index.js";
import type { Conventions } from "../../demography/life-table/index.js";
import { familyOf, type ModelSpec, type ResolvedModelSpec } from "../../demography/models/index.js";
import type { Basis, Quantity } from "../../demography/mortality/index.js";
import { sum } from "../../numerics/arrays.js";
import type { SeriesSpec } from "../../numerics/time-series/series-model.js";
import { forecastOf, type Recipe } from "../mortality/recipe.js";
import type { TaskInput, TaskName } from "./worker.js";

// Measured on national data. A factor of three is close enough: these decide only whether a request is hopeless.
const TABLE: Record<Basis, number> = { PERIOD: 0.1, COHORT: 1 };
const SERIES = { plain: 0.05, fitted: 5, chosenOrder: 300 };
const ADJUSTMENT = 10;

/** For each path and year. With few random factors, most paths are interpolated from a few tables. */
const PATH: Record<"interpolated" | "inFull", Record<Basis, number>> = {
  interpolated: { PERIOD: 0.0004, COHORT: 0.008 },
  inFull: { PERIOD: 0.004, COHORT: 0.02 },
};

/** A back-test settles its models in the worker, so these stand in for what is not yet known. */
const TRIAL = { ages: 100, years: 40, models: [{ family: RECOMMENDED_FAMILY }] } as const;
const TASK_OF_REFITS = 200;

const COSTS: { readonly [Name in TaskName]?: (input: TaskInput<Name>) => number } = {
  fit: ({ spec, index }) => costOfSpec(spec) + (index ? familyOf(spec).indexCount(spec) * costOfSeries(index) : 0),
  ageTrends: ({ group, method }) => group.length * costOfSeries(method),
  refits({ recipe, range }) {
    const forecast = forecastOf(recipe);
    return forecast ? (range.to - range.from + 1) * costOfRefit(forecast, forecast.models[range.model]) : 0;
  },
  backtestTrial: ({ method, design }) => costOfTrial(method, design),
  quantityValues: ({ quantity, years }) => years.length * TABLE[basisOf(quantity)],
  quantityStatistics: ({ sides, quantity, years }) =>
    years.length * sum(sides.map(({ recipe }) => costOfSimulatedYear(recipe, basisOf(quantity)))),
  comparedValues: ({ sides, quantity, years }) => sides.length * years.length * TABLE[basisOf(quantity)],
  deathRateSurface: ({ years }) => years.length * TABLE.PERIOD,
  commonFactor: ({ group, spec }) => costOfSpec(spec) + group.length * spec.years.length * TABLE.PERIOD,
  sexesCross: ({ recipe }) => sum(forecastOf(recipe)?.models.map(costOfSpec) ?? []),
  trendOfCause: ({ spec: { models = TRIAL.models, index } }) => costOfTrialFits({ models, index }),
  indicatorsInWindows: ({ windows, years, conventions }) => windows.length * years.length * costOfTable(conventions),
  indicatorValues: ({ years, conventions }) => years.length * costOfTable(conventions),
  smoothingBases: ({ years, areas }) => years.length * (1 + (areas?.length ?? 0)),
  projectedAges: ({ spec }) => costOfYears(spec.to - spec.from + 1, false),
  projectedFigures: ({ spec, figures, withPaths }) =>
    (1 + figures.length / 100) * costOfYears(spec.to - spec.from + 1, withPaths),
  jointAnnuityValues: ({ years, joint, withPaths }) =>
    2 * costOfYears(years.length + (joint.basis === "COHORT" ? TRIAL.years : 0), withPaths),
  excessByYear: ({ years }) => costOfYears(years.length, false),
  limitsOfExpected: ({ years, baseline }) => years.length * 5 * costOfSimulatedYear(baseline.recipe, "PERIOD"),
  cohortTable: () => TABLE.COHORT,
  lawRanking: ({ laws }) => sum(laws.map((law) => costOfLaw(law))),
  resolvedAdjustments: ({ requests }) => requests.length * ADJUSTMENT,
};

/** A task's cost, known before it runs. A unit is about a millisecond of one core. Imports are limited by size instead. */
export function costOf<Name extends TaskName>(name: Name, input: TaskInput<Name>): number {
  return 1 + (COSTS[name]?.(input) ?? 0);
}

/** Tasks of even cost share the workers well, and show a job's progress. */
export function refitsPerTask(forecast: FittedForecast, model: ForecastModel): number {
  return Math.ceil(TASK_OF_REFITS / costOfRefit(forecast, model));
}

/** A refit keeps the order of ARIMA that the forecast chose. */
function costOfRefit({ index }: FittedForecast, model: ForecastModel): number {
  return familyOf(model).traits.refitShare * costOfSpec(model) + (index ? model.terms.length * SERIES.fitted : 0);
}

function costOfSpec(spec: ResolvedModelSpec): number {
  return (
    costOfFit(spec, spec.grid.ages.length, spec.years.length) + (spec.cohortModel ? costOfSeries(spec.cohortModel) : 0)
  );
}

function costOfFit(model: Pick<ModelSpec, "family">, ages: number, years: number): number {
  return TABLE.PERIOD + familyOf(model).cost({ ages, years }, model);
}

function costOfSeries({ arima, smoothing }: SeriesSpec): number {
  if (arima && (arima.p === undefined || arima.q === undefined)) return SERIES.chosenOrder;
  return (arima ?? smoothing) ? SERIES.fitted : SERIES.plain;
}

function costOfTrial(method: BacktestMethod, { horizon, paths = PATHS.usual }: BacktestDesign): number {
  return costOfTrialFits(method) + horizon * paths * costsOfPath(method.models ?? TRIAL.models).PERIOD;
}

function costOfTrialFits({ models = TRIAL.models, index = {} }: BacktestMethod): number {
  return sum(models.map((model) => costOfFit(model, TRIAL.ages, TRIAL.years) + costOfSeries(index)));
}

function costOfSimulatedYear(recipe: Recipe, basis: Basis): number {
  const forecast = forecastOf(recipe);
  if (!forecast) return TABLE[basis];
  return TABLE[basis] + forecast.paths * (forecast.bootstrap ? PATH.inFull : costsOfPath(forecast.models))[basis];
}

function costsOfPath(models: readonly Pick<ModelSpec, "family">[]): Record<Basis, number> {
  return models.every((model) => familyOf(model).traits.hasFewFactors) ? PATH.interpolated : PATH.inFull;
}

function costOfYears(years: number, withPaths: boolean): number {
  return years * (5 * TABLE.PERIOD + (withPaths ? (WHOLE_PATHS * TABLE.PERIOD) / 3 : 0));
}

function costOfTable({ closureLaw }: Conventions): number {
  return TABLE.PERIOD + (closureLaw ? costOfLaw(closureLaw.law) : 0);
}

function basisOf({ basis = "PERIOD" }: Quantity): Basis {
  return basis;
}
