import type { Warning } from "../../common/problem.js";
import type { Guess } from "../../ingest/guesses.js";
import type { Session } from "../../store/database.js";
import { addImport, awaitTurnToImport, type ImportDetails } from "../../store/imports.js";
import { addRevision, savePopulation } from "../../store/populations.js";
import { addSlots, retireSlots } from "../../store/slots.js";
import type { Scope } from "../context/scope.js";
import { LoadedData } from "../data/datasets.js";
import type { Population } from "../data/populations.js";
import type { Change } from "./changes.js";
import type { Import } from "./history.js";
import { unpack } from "./packing.js";
import {
  changesAnything,
  detailChangeOf,
  makesRevision,
  type Plan,
  type Planned,
  parentsFirst,
  slotsAfter,
} from "./plan.js";
import { review } from "./review.js";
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
    const details = {
      ...given,
      warnings: [
        ...(planned.warnings ?? []),
        ...given.warnings,
        ...(isChange ? await review(scope, transaction, plans, guesses) : [NOTHING_CHANGED]),
      ],
    };
    if (dryRun || !isChange) return { ...details, id: null, createdAt: new Date(), changes: preview(scope, plans) };

    const stored = await addImport(
      transaction,
      details,
      plans.flatMap((each) => detailChangeOf(each) ?? []),
    );
    const changes: Change[] = [];
    for (const each of plans) {
      onProgress?.("storing", changes.length / plans.length);
      scope.budget.signal.throwIfAborted();
      changes.push({ before: each.before, after: await apply(transaction, each, stored.id) });
    }
    return { ...details, ...stored, changes };
  });
}

async function apply(transaction: Session, plan: Plan, importId: number): Promise<Population> {
  const { after, added, retired } = plan;
  if (changesAnything(plan)) await savePopulation(transaction, after);
  if (!makesRevision(plan)) return after;
  await addRevision(transaction, after, importId);
  await retireSlots(transaction, after, retired);
  await addSlots(transaction, after, added);
  return { ...after, importId };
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
      ...(makesRevision(plan) && { unstored: { plan, data: () => (data ??= load()) } }),
    };
    companions.set(after.code, after);
    return { before: plan.before, after };
  });
}
