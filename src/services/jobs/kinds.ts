import { checkText } from "../../demography/names.js";
import type { OneOf } from "../../demography/scenario/definition.js";
import type { JobKind } from "../../store/jobs.js";
import type { Backtest } from "../backtests.js";
import { under } from "../outcome.js";
import type { ScenarioFilter } from "../scenarios/list.js";
import type { Scope } from "../scope.js";
import { type BacktestJob, prepareBacktest, runBacktestJob } from "./backtest.js";
import { type IntervalsJob, type IntervalsResult, prepareIntervals, runIntervals } from "./intervals.js";
import { prepareRefresh, type RefreshResult, runRefresh } from "./refresh.js";
import type { Workplace } from "./workplace.js";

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
export function runJob(workplace: Workplace): Promise<JobResults[JobKind]> {
  const { kind, input } = workplace.job;
  switch (kind) {
    case "REFRESH_SCENARIOS":
      return runRefresh(workplace, input as ScenarioFilter);
    case "BACKTEST":
      return runBacktestJob(workplace, input as BacktestJob).catch(under("input", "backtest", "spec"));
    case "INTERVALS":
      return runIntervals(workplace, input as IntervalsJob).catch(under("input", "intervals"));
  }
}
