import { distinctWarnings, Problem, type Warning } from "../../common/problem.js";
import { groupBy, mean, sum } from "../../numerics/arrays.js";
import type { Interval } from "../../numerics/intervals.js";

/** Totals of observed less forecast, from which any set of outcomes can be scored. */
export interface ErrorSums {
  readonly count: number;
  readonly errors: number;
  readonly absolute: number;
  readonly squared: number;
  /** Relative errors exist only where the observed value is above zero. */
  readonly relativeCount: number;
  readonly relative: number;
  readonly absoluteRelative: number;
}

/** One forecast year beside what happened. */
export interface BacktestOutcome {
  readonly origin: number;
  readonly year: number;
  readonly observed: number;
  readonly forecast: number;
  readonly interval: Interval | null;
  readonly rates: ErrorSums;
}

/** One method from one origin. */
export interface Trial {
  readonly description: string;
  readonly outcomes: readonly BacktestOutcome[];
  readonly warnings: readonly Warning[];
}

export interface ForecastErrors {
  readonly count: number;
  readonly me: number;
  readonly mae: number;
  readonly mse: number;
  readonly mpe: number | null;
  readonly mape: number | null;
}

export interface BacktestScore {
  readonly lifeExpectancy: ForecastErrors | null;
  readonly rates: ForecastErrors | null;
  readonly coverage: number | null;
  readonly intervalWidth: number | null;
}

export type BacktestCriterion = "LIFE_EXPECTANCY_MAE" | "RATE_MAPE";

export interface BacktestResult {
  readonly label: string;
  readonly description: string | null;
  readonly rank: number | null;
  readonly overall: BacktestScore;
  readonly byHorizon: readonly { readonly horizon: number; readonly score: BacktestScore }[];
  readonly outcomes: readonly BacktestOutcome[];
  readonly warnings: readonly Warning[];
}

export function errorSums(pairs: readonly { observed: number; forecast: number }[]): ErrorSums {
  const errors = pairs.map(({ observed, forecast }) => observed - forecast);
  const relative = pairs.flatMap(({ observed }, i) => (observed > 0 ? errors[i] / observed : []));
  return {
    count: errors.length,
    errors: sum(errors),
    absolute: sum(errors.map(Math.abs)),
    squared: sum(errors.map((error) => error * error)),
    relativeCount: relative.length,
    relative: sum(relative),
    absoluteRelative: sum(relative.map(Math.abs)),
  };
}

export function scoreOf(outcomes: readonly BacktestOutcome[]): BacktestScore {
  const covered = outcomes.flatMap(({ interval, observed }) => (interval ? { ...interval, observed } : []));
  const meanOrNull = (values: readonly number[]): number | null => (values.length > 0 ? mean(values) : null);
  return {
    lifeExpectancy: errorsOf([errorSums(outcomes)]),
    rates: errorsOf(outcomes.map((outcome) => outcome.rates)),
    coverage: meanOrNull(covered.map(({ lower, observed, upper }) => (lower <= observed && observed <= upper ? 1 : 0))),
    intervalWidth: meanOrNull(covered.map(({ lower, upper }) => upper - lower)),
  };
}

/**
 * Scores and ranks the methods, best first. One that failed from some origin was not tested on the same years, and gets
 * no rank.
 */
export function rankMethods(
  methods: readonly { label: string; trials: readonly (Trial | Problem)[] }[],
  origins: readonly number[],
  criterion: BacktestCriterion,
): BacktestResult[] {
  const results = methods.map(({ label, trials }) => resultOf(label, trials, origins));
  const losses = results.map(({ overall }, i) => {
    if (methods[i].trials.some((trial) => trial instanceof Problem)) return null;
    return (criterion === "RATE_MAPE" ? overall.rates?.mape : overall.lifeExpectancy?.mae) ?? null;
  });
  const rankOf = (loss: number | null): number | null =>
    loss === null ? null : 1 + losses.filter((other) => other !== null && other < loss).length;
  const unranked = methods.length + 1;
  return results
    .map((result, i) => ({ ...result, rank: rankOf(losses[i]) }))
    .sort((a, b) => (a.rank ?? unranked) - (b.rank ?? unranked));
}

function resultOf(
  label: string,
  trials: readonly (Trial | Problem)[],
  origins: readonly number[],
): Omit<BacktestResult, "rank"> {
  const run = trials.flatMap((trial) => (trial instanceof Problem ? [] : trial));
  const failures = trials.flatMap((trial, i): Warning | [] =>
    trial instanceof Problem ? { code: "ORIGIN_FAILED", message: `From ${origins[i]}: ${trial.message}` } : [],
  );
  const outcomes = run.flatMap((trial) => trial.outcomes);
  return {
    label,
    description: run.at(-1)?.description ?? null,
    overall: scoreOf(outcomes),
    byHorizon: [...groupBy(outcomes, ({ origin, year }) => year - origin)]
      .map(([horizon, group]) => ({ horizon, score: scoreOf(group) }))
      .sort((a, b) => a.horizon - b.horizon),
    outcomes,
    warnings: distinctWarnings([...failures, ...run.flatMap((trial) => trial.warnings)]),
  };
}

function errorsOf(parts: readonly ErrorSums[]): ForecastErrors | null {
  const total = (name: keyof ErrorSums): number => sum(parts.map((part) => part[name]));
  const [count, relativeCount] = [total("count"), total("relativeCount")];
  if (count === 0) return null;
  const percent = (value: number): number | null => (relativeCount > 0 ? (100 * value) / relativeCount : null);
  return {
    count,
    me: total("errors") / count,
    mae: total("absolute") / count,
    mse: total("squared") / count,
    mpe: percent(total("relative")),
    mape: percent(total("absoluteRelative")),
  };
}
