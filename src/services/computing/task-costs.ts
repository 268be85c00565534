import type { FittedForecast, ForecastModel } from "../../demography/forecast/spec.js";
import type { ModelSpec } from "../../demography/models/model.js";
import { sum } from "../../numerics/arrays.js";
import type { SeriesSpec } from "../../numerics/time-series/series-model.js";
import { forecastOf } from "../recipe.js";
import type { TaskInput, TaskName } from "./worker.js";

// Orders of magnitude are enough: these decide only whether a request is out of all proportion.
const TABLE = 0.05;
const COHORT_TABLE = 2;
const FIT = 0.2;
const LAW_FIT = 10;
const CELL = { quick: 0.0004, slow: 0.01 };
const PATH_YEAR = { PERIOD: 0.0002, COHORT: 0.004 };
const ARIMA = { given: 5, chosen: 80 };
/** A back-test settles its models in the worker, so their size is not known beforehand. */
const TRIAL_MODEL = 50;
const REFITS_TASK = 200;
const USUAL_PATHS = 5000;

const COSTS: { readonly [Name in TaskName]?: (input: TaskInput<Name>) => number } = {
  fit: ({ spec }) => costOfFit(spec),
  indexModels: ({ spec, terms }) => terms.length * costOfSeries(spec),
  ageTrends: ({ group, method }) => group.length * costOfSeries(method),
  refits({ recipe, range }) {
    const forecast = forecastOf(recipe);
    const each = forecast ? costOfRefit(forecast, forecast.models[range.model]) : 0;
    return (range.to - range.from + 1) * each;
  },
  backtestTrial: ({ method, design }) =>
    (method.models?.length ?? 1) * TRIAL_MODEL + design.horizon * (design.paths ?? USUAL_PATHS) * PATH_YEAR.PERIOD,
  quantityValues: ({ quantity, years }) => years.length * (quantity.basis === "COHORT" ? COHORT_TABLE : TABLE),
  quantityStatistics({ sides, quantity, years }) {
    const perPath = PATH_YEAR[quantity.basis ?? "PERIOD"];
    return years.length * sum(sides.map(({ recipe }) => TABLE + perPath * (forecastOf(recipe)?.paths ?? 0)));
  },
  comparedValues: ({ sides, quantity, years }) =>
    sides.length * years.length * (quantity.basis === "COHORT" ? COHORT_TABLE : TABLE),
  deathRateSurface: ({ years }) => years.length * TABLE,
  commonFactor: ({ group, spec }) => costOfFit(spec) + group.length * spec.years.length * TABLE,
  sexesCross: ({ recipe }) => sum(forecastOf(recipe)?.models.map(costOfFit) ?? []),
  cohortTable: () => COHORT_TABLE,
  lawRanking: ({ laws }) => laws.length * LAW_FIT,
  resolvedAdjustments: ({ requests }) => 10 * (requests.length + 2),
};

/** A task's cost, known before it runs. A unit is about a millisecond of one core. Imports are limited by size instead. */
export function costOf<Name extends TaskName>(name: Name, input: TaskInput<Name>): number {
  return 1 + (COSTS[name]?.(input) ?? 0);
}

/** Tasks of even cost share the workers well, and show a job's progress. */
export function refitsPerTask(forecast: FittedForecast, model: ForecastModel): number {
  return Math.ceil(REFITS_TASK / costOfRefit(forecast, model));
}

function costOfRefit({ index }: FittedForecast, model: ForecastModel): number {
  return costOfFit(model) + (index ? ARIMA.given : 0);
}

function costOfFit({ family, grid, years }: ModelSpec): number {
  return FIT + grid.ages.length * years.length * (family === "LEE_CARTER" ? CELL.quick : CELL.slow);
}

function costOfSeries({ arima }: SeriesSpec): number {
  if (!arima) return 1;
  return arima.p === undefined || arima.q === undefined ? ARIMA.chosen : ARIMA.given;
}
