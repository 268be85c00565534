import { under } from "../outcome.js";
import type { ScenarioFilter } from "../scenarios/list.js";
import type { Scope } from "../scope.js";
import { prepareRefresh, type RefreshResult, runRefresh } from "./refresh.js";
import type { Workplace } from "./workplace.js";

export interface JobRequest {
  readonly refreshScenarios: ScenarioFilter;
}

export interface JobResults {
  readonly REFRESH_SCENARIOS: RefreshResult;
}

export type JobKind = keyof JobResults;

/** Finds what faults it can before the job waits, and gives the input that any attempt will run from. */
export async function prepareJob(scope: Scope, request: JobRequest): Promise<{ kind: JobKind; input: object }> {
  const input = await prepareRefresh(scope, request.refreshScenarios).catch(under("refreshScenarios"));
  return { kind: "REFRESH_SCENARIOS", input };
}

export function runJob(workplace: Workplace): Promise<object> {
  return runRefresh(workplace, workplace.job.input as ScenarioFilter);
}
