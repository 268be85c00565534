import type { Warning } from "../../common/problem.js";
import type { Guess } from "../../ingest/guesses.js";
import { addSlots } from "../../store/add-slots.js";
import type { Session } from "../../store/database.js";
import { addImport, awaitTurnToImport, type ImportDetails } from "../../store/imports.js";
import { addRevisions, savePopulations } from "../../store/populations.js";
import { retireSlots } from "../../store/slots.js";
import type { Scope } from "../context/scope.js";
import { LoadedData } from "../data/datasets.js";
import type { Population } from "../data/populations.js";
import { slotsIn } from "./bundle.js";
import type { Change } from "./changes.js";
import type { Import } from "./history.js";
import { unpack } from "./packing.js";
import {
  changesAnything,
  detailChangeOf,
  headsAfter,
  makesRevision,
  type Plan,
  type Planned,
  parentsFirst,
  slotsAfter,
} from "./plan.js";
import { startReview } from "./review.js";
import { withSums } from "./sums.js";

/** Told how far an import has come, with a share of that stage from 0 to 1. */
export type Progress = (stage: "reading" | "checking" | "storing", share: number) => void;

export interface Commit {
  readonly details: ImportDetails;
  /** What the reader had to guess, which the figures must bear out. */
  readonly guesses?: readonly Guess[];
  readonly dryRun?: boolean;
  readonly onProgress?: Progress;
  /** Runs while no other import can. */
  readonly plan: (transaction: Session) => Promise<Planned>;
}

const NOTHING_CHANGED: Warning = {
  code: "NOTHING_CHANGED",
  message: "All of this is already stored, so no revision was made.",
};

/** Makes all of an import's revisions in one transaction, or none. */
export function commit(scope: Scope, { details: given, guesses, dryRun, onProgress, plan }: Commit): Promise<Import> {
  return scope.services.database.$transaction(async (transaction) => {
    await awaitTurnToImport(transaction);
    onProgress?.("checking", 0);
    const planned = await plan(transaction);
    const plans = await parentsFirst(transaction, await withSums(scope, transaction, planned.plans));
    const isChange = plans.some(changesAnything);
    const detailsWith = (reviewed: readonly Warning[]): ImportDetails => ({
      ...given,
      warnings: [...(planned.warnings ?? []), ...given.warnings, ...reviewed],
    });
    const { reviewed } = isChange
      ? await startReview(scope, transaction, plans, guesses)
      : { reviewed: [NOTHING_CHANGED] };
    if (dryRun || !isChange) {
      return { ...detailsWith(await reviewed), id: null, createdAt: new Date(), changes: preview(scope, plans) };
    }

    // The figures go in while a worker reviews them. A refusal rolls them back.
    const revised = plans.filter(makesRevision);
    await savePopulations(
      transaction,
      plans.filter(changesAnything).map(({ after }) => after),
    );
    await retireSlots(
      transaction,
      revised.map(({ after, retired }) => ({ ...after, slots: retired })),
    );
    await addSlots(
      transaction,
      revised.map(({ after, added }) => ({ ...after, slots: slotsIn(added) })),
      (share) => {
        onProgress?.("storing", share);
        scope.budget.signal.throwIfAborted();
      },
    );
    const details = detailsWith(await reviewed);
    const stored = await addImport(
      transaction,
      details,
      plans.flatMap((each) => detailChangeOf(each) ?? []),
    );
    await addRevisions(
      transaction,
      revised.map(({ after }) => after),
      stored.id,
    );
    const changes = plans.map((each) => ({
      before: each.before,
      after: makesRevision(each) ? { ...each.after, importId: stored.id, heads: () => headsAfter(each) } : each.after,
    }));
    return { ...details, ...stored, changes };
  });
}

/** The populations as they would be. Their data is put together only if it is asked for. */
function preview({ services: { database } }: Scope, plans: readonly Plan[]): Change[] {
  const companions = new Map<string, Population>();
  return plans.map((plan) => {
    let data: Promise<LoadedData> | undefined;
    const load = async (): Promise<LoadedData> =>
      new LoadedData(
        plan.after,
        (await slotsAfter(database, plan)).flatMap((slot) => unpack(slot).series),
      );
    const after = {
      ...plan.after,
      companions,
      ...(makesRevision(plan) && { heads: () => headsAfter(plan), unstored: { plan, data: () => (data ??= load()) } }),
    };
    companions.set(after.code, after);
    return { before: plan.before, after };
  });
}
