import type { Warning } from "../../common/problem.js";
import type { CellCounts } from "../../demography/core/index.js";
import { inBatches } from "../computing/batches.js";
import type { Scope } from "../context/scope.js";
import { type Change, cellChanges, type ExpectancyChange, expectancyChanges, staleScenarios } from "./changes.js";
import { changesOf, type Import } from "./history.js";

export interface ChangeReport {
  readonly code: string;
  readonly revision: number;
  readonly cells: CellCounts;
  /** At birth, in the last year that changes. Only a dry run has it. */
  readonly lifeExpectancy: readonly ExpectancyChange[];
  readonly staleScenarios: readonly string[];
}

/** An import as plain data, for callers that have no query to choose its fields with. */
export interface ImportReport {
  readonly id: string | null;
  readonly warnings: readonly Warning[];
  readonly changes: readonly ChangeReport[];
}

export async function reportOf(scope: Scope, entry: Import): Promise<ImportReport> {
  const changes = await inBatches(await changesOf(scope, entry), (change) => reportChange(scope, change));
  return { id: entry.id === null ? null : `${entry.id}`, warnings: entry.warnings, changes };
}

async function reportChange(scope: Scope, change: Change): Promise<ChangeReport> {
  const { code, revision, unstored } = change.after;
  const [cells, expectancies, stale] = await Promise.all([
    cellChanges(scope, change),
    unstored ? expectancyChanges(scope, change, 0) : [],
    staleScenarios(scope, change),
  ]);
  const lastYear = Math.max(...expectancies.map(({ year }) => year));
  const lifeExpectancy = expectancies.filter(({ year }) => year === lastYear);
  return { code, revision, cells, lifeExpectancy, staleScenarios: stale.map(({ name }) => name) };
}
