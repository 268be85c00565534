import { checkText } from "../../common/names.js";
import type { OneOf } from "../../common/one-of.js";
import type { JobKind } from "../../store/jobs.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { Backtest } from "../forecasts/backtests.js";
import type { ScenarioFilter } from "../scenarios/list.js";
import { type BacktestJob, prepareBacktest, runBacktestJob } from "./backtest.js";
import { type IntervalsJob, type IntervalsResult, prepareIntervals, runIntervals } from "./intervals.js";
import type { JobContext } from "./job-context.js";
import { prepareRefresh, type RefreshResult, runRefresh } from "./refresh.js";

export type JobRequest = OneOf<{ refreshScenarios: ScenarioFilter; backtest: BacktestJob; intervals: IntervalsJob }>;

export interface JobResults {
  readonly REFRESH_SCENARIOS: RefreshResult;
  readonly BACKTEST: Backtest;
  readonly INTERVALS: IntervalsResult;
}

/** Finds what faults it can before the job waits, and gives the input that any attempt will run from. */
export async function prepareJob(scope: Scope, request: JobRequest): Promise<{ kind: JobKind; input: object }> {
  checkStorable(request, []);
  if (request.backtest) {
    return { kind: "BACKTEST", input: await prepareBacktest(scope, request.backtest).catch(under("backtest")) };
  }
  if (request.intervals) {
    return { kind: "INTERVALS", input: await prepareIntervals(scope, request.intervals).catch(under("intervals")) };
  }
  const input = await prepareRefresh(scope, request.refreshScenarios).catch(under("refreshScenarios"));
  return { kind: "REFRESH_SCENARIOS", input };
}

/** The input is stored before most of it is read, and PostgreSQL's JSON cannot hold every character. */
function checkStorable(value: unknown, path: readonly string[]): void {
  if (typeof value === "string") checkText(value, Infinity, "The text", ...path);
  if (typeof value !== "object" || value === null) return;
  for (const [key, member] of Object.entries(value)) checkStorable(member, [...path, key]);
}

/** A fault names its place in the arguments that the job was queued with. */
export function runJob(context: JobContext): Promise<JobResults[JobKind]> {
  const { kind, input } = context.job;
  switch (kind) {
    case "REFRESH_SCENARIOS":
      return runRefresh(context, input as ScenarioFilter);
    case "BACKTEST":
      return runBacktestJob(context, input as BacktestJob).catch(under("input", "backtest", "spec"));
    case "INTERVALS":
      return runIntervals(context, input as IntervalsJob).catch(under("input", "intervals"));
  }
}
