import type { Warning } from "../../common/problem.js";
import type { WarningCode } from "../../common/warning-codes.js";
import { type AgeTrend, type AgeTrendSpec, seriesByAge } from "../../demography/forecast/index.js";
import { chunks, sum } from "../../numerics/arrays.js";
import type { SeriesSpec } from "../../numerics/time-series/series-model.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource } from "../mortality/source.js";

export interface AgeTrends {
  readonly trends: readonly AgeTrend[];
  readonly squaredError: number;
  readonly warnings: readonly Warning[];
}

export async function fitAgeTrends(
  { services }: Scope,
  source: MortalitySource,
  request: AgeTrendSpec,
): Promise<AgeTrends> {
  const { method = {}, to } = request;
  const series = seriesByAge(source.observed, request);
  const tasks = chunks(series, agesPerTask(method, series.length)).map((group) => ({ group, method, to }));
  const parts = await services.computer.cachedEach("ageTrends", tasks);
  const trends = parts.flat();
  const squares = trends.flatMap(({ values, predictions }) =>
    values.map((value, t) => (value - predictions[t]) ** 2 || 0),
  );
  return { trends, squaredError: sum(squares), warnings: warningsOf(trends, request) };
}

/** Smoothing fits all ages together. Choosing an ARIMA order takes many fits for each. */
function agesPerTask({ arima }: SeriesSpec, ages: number): number {
  if (!arima) return ages;
  return arima.p === undefined || arima.q === undefined ? 1 : 10;
}

function warningsOf(trends: readonly AgeTrend[], { quantity = "LOG_RATE" }: AgeTrendSpec): Warning[] {
  const mostYears = Math.max(...trends.map(({ times }) => times.length));
  const warn = (code: WarningCode, what: string, applies: (trend: AgeTrend) => boolean): Warning[] => {
    const ages = trends.filter(applies).map(({ age }) => age);
    return ages.length > 0 ? [{ code, message: `At age ${ages.join(", ")} ${what}.` }] : [];
  };
  return [
    ...warn(
      "CELLS_LEFT_OUT",
      "some years have no usable value, and were left out",
      ({ times }) => times.length < mostYears,
    ),
    ...warn("NOT_CONVERGED", "the fit did not converge", ({ model }) => "converged" in model && !model.converged),
    ...warn(
      "NEGATIVE_FORECAST",
      "the trend falls below zero",
      ({ means }) => quantity !== "LOG_RATE" && Math.min(...means) < 0,
    ),
  ];
}
