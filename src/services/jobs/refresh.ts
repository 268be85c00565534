import { type Fault, invalid, Problem } from "../../common/problem.js";
import { listScenarioNames, versionsMadeBy } from "../../store/scenario-lists.js";
import { addVersion } from "../../store/scenarios.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { checkFilter, type ScenarioFilter } from "../scenarios/list.js";
import { getScenario, isStale } from "../scenarios/read.js";
import { refreshed } from "../scenarios/write.js";
import type { JobContext } from "./job-context.js";

export interface RefreshFailure extends Fault {
  readonly name: string;
}

export interface RefreshResult {
  readonly failures: readonly RefreshFailure[];
}

export async function prepareRefresh(scope: Scope, filter: ScenarioFilter): Promise<ScenarioFilter> {
  checkFilter(filter);
  if (filter.archived || filter.stale === false) {
    throw invalid("Only stale scenarios that are not archived are refreshed.", filter.archived ? "archived" : "stale");
  }
  await Promise.all((filter.names ?? []).map((name, i) => getScenario(scope, { name }).catch(under("names", `${i}`))));
  return filter;
}

/**
 * Refreshes the stale scenarios. Each new version carries the job's id, so a later attempt goes on where an earlier one
 * stopped.
 */
export async function runRefresh(context: JobContext, filter: ScenarioFilter): Promise<RefreshResult> {
  const { scope, job } = context;
  const { database } = scope.services;
  const made = new Set((await scope.load(versionsMadeBy, job.id)).map(({ name }) => name));
  const names = (await listScenarioNames(database, { ...filter, stale: true })).filter((name) => !made.has(name));
  const total = made.size + names.length;
  const failures: RefreshFailure[] = [];
  context.report(made.size, total);
  for (const [i, name] of names.entries()) {
    scope.budget.signal.throwIfAborted();
    try {
      await refreshOne(context, name);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      failures.push({ name, code: error.code, message: error.message });
    }
    scope.forgetReads();
    context.report(made.size + i + 1, total);
  }
  return { failures };
}

async function refreshOne(context: JobContext, name: string): Promise<void> {
  const { scope, job } = context;
  const current = await getScenario(scope, { name });
  if (current.archivedAt || !(await isStale(scope, current))) return;
  const draft = { ...(await refreshed(scope, current, job.author)), jobId: job.id };
  if (await context.commit((session) => addVersion(session, draft, current.version))) return;
  // Someone else changed it meanwhile; their version may be stale too.
  scope.forgetReads();
  return refreshOne(context, name);
}
