import { isDeepStrictEqual } from "node:util";
import { quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import { describeSlot, slotKey } from "../../demography/core/index.js";
import { Notes } from "../../ingest/notes.js";
import type { Session } from "../../store/database.js";
import { readDetailRecords } from "../../store/history.js";
import type { DetailChange, ImportRecord } from "../../store/imports.js";
import { type Details, findPopulations, findRegionsOf, type PopulationRecord } from "../../store/populations.js";
import { readSlotHeads, readSlots } from "../../store/slots.js";
import { type Outcome, write } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { bundle } from "./bundle.js";
import { differingSlots } from "./changes.js";
import { commit } from "./commit.js";
import { checkParts } from "./define-sum.js";
import { getImport, type Import } from "./history.js";
import { DETAILS, type Edit, holdsFigures, makesRevision, type Plan, pick, planEdits, withDetails } from "./plan.js";
import { sumOf } from "./sums.js";

/**
 * Puts back the figures and details that an import replaced and takes out what it added, in new revisions. Other
 * imports' work stays.
 */
export function revertImport(scope: Scope, { id, dryRun }: { id: string; dryRun?: boolean }): Promise<Outcome<Import>> {
  return write(scope, "ADMIN", async (author) => {
    const reverted = await getImport(scope, id);
    return commit(scope, {
      details: { author, source: null, files: [], warnings: [], revertsId: reverted.id },
      dryRun,
      async plan(transaction) {
        const edits = await undoingEdits(scope, transaction, reverted);
        if (edits.length === 0)
          throw invalid(`Import ${id} recorded nothing to undo. Use populationSum or populationUpdate instead.`, "id");
        const notes = new Notes();
        if (!reverted.detailChanges && reverted.files.length > 0)
          notes.say(
            "NAMES_NOT_RESTORED",
            `Import ${id} kept no record of names and parents. If it changed any, set them with populationUpdate.`,
          );
        const plans = await hidingEmptied(transaction, await planEdits(transaction, edits), notes);
        return { plans, warnings: notes.warnings() };
      },
    });
  });
}

async function undoingEdits(scope: Scope, session: Session, reverted: ImportRecord): Promise<Edit[]> {
  const changes = new Map(reverted.detailChanges?.map((change) => [change.code, change]));
  const revised = new Set(reverted.revisions.map(({ code }) => code));
  const keys = [...reverted.revisions, ...[...changes.values()].filter(({ code }) => !revised.has(code))];
  const records = (await findPopulations(session, keys)).filter((record) => record !== null);
  const histories = await readDetailRecords(
    session,
    records.map(({ code }) => code),
  );

  const edits: Edit[] = [];
  for (const [i, record] of records.entries()) {
    const { code, revision } = record;
    const change = changes.get(code);
    const details = change ? restored(record, change) : {};
    const later = histories[i].find(({ importId, before }) => importId > reverted.id && before.parts);
    const parts = later?.before.parts ?? record.parts;
    const madeSum = parts.length > 0 && revised.has(code) && revision === 1;
    const earlierParts = madeSum ? [] : change?.before.parts;
    if (earlierParts) edits.push({ ...details, ...(await redefining(scope, session, record, parts, earlierParts)) });
    // A sum follows its parts by itself.
    else if (revised.has(code) && parts.length === 0) edits.push({ ...details, ...(await undoing(session, record)) });
    else if (change) edits.push({ ...details, code, slots: [] });
  }
  return edits;
}

/** The earlier values of the details that nothing has changed since. */
function restored(present: Details, { before, after }: DetailChange): Partial<Details> {
  return pick(
    before,
    DETAILS.filter((detail) => isDeepStrictEqual(present[detail], after[detail])),
  );
}

/** Gives a sum that was made of `given` its `earlier` parts again, with their present figures. */
async function redefining(
  scope: Scope,
  session: Session,
  { code, parts }: PopulationRecord,
  given: readonly string[],
  earlier: readonly string[],
): Promise<Edit> {
  if (isDeepStrictEqual(parts, earlier)) return { code, slots: [] };
  const [{ kept }] = await planEdits(session, [{ code, slots: [] }]);
  if (!isDeepStrictEqual(parts, given) || (parts.length === 0 && kept.length > 0)) throw conflict(quote(code));
  if (earlier.length === 0) return { code, parts: [], slots: [], clears: "ALL" };
  await checkParts(session, code, earlier);
  return { code, parts: earlier, slots: await sumOf(scope, session, earlier), clears: "ALL" };
}

async function undoing(session: Session, { code, revision, latestRevision, parts }: PopulationRecord): Promise<Edit> {
  if (parts.length > 0) throw conflict(quote(code));
  const keys = [revision - 1, revision, latestRevision].map((each) => ({ code, revision: each }));
  const [before, made, latest] = await readSlotHeads(session, keys);
  const changed = differingSlots(before, made);
  const [sinceMade, sinceBefore] = [made, before].map((heads) => new Set(differingSlots(heads, latest).map(slotKey)));
  const overwritten = changed.find((slot) => sinceMade.has(slotKey(slot)) && sinceBefore.has(slotKey(slot)));
  if (overwritten) throw conflict(`the ${describeSlot(overwritten)} of ${quote(code)}`);
  return { code, slots: bundle(await readSlots(session, keys[0], changed)), clears: changed };
}

function conflict(what: string): Problem {
  const message = `A later import has changed ${what} again. Revert that one first.`;
  return new Problem("REVERT_CONFLICT", message, { field: ["id"] });
}

/** Hides the populations that are left without figures, unless they head regions that stay. Revisions cannot be deleted. */
async function hidingEmptied(session: Session, plans: readonly Plan[], notes: Notes): Promise<Plan[]> {
  const emptied = new Set(
    plans.filter((plan) => makesRevision(plan) && !holdsFigures(plan)).map(({ after }) => after.code),
  );
  const planned = new Map(plans.map(({ after }) => [after.code, after]));
  const regions = (await findRegionsOf(session, [...emptied])).map((region) => planned.get(region.code) ?? region);
  const parents = new Map(regions.map(({ code, parentCode }) => [code, parentCode]));
  for (const { code, parentCode } of regions) {
    if (emptied.has(code)) continue;
    for (let above = parentCode; above && emptied.delete(above); ) above = parents.get(above) ?? null;
  }
  return plans.map((plan) => {
    const { code } = plan.after;
    if (!emptied.has(code)) return plan;
    notes.count("POPULATION_HIDDEN", () => `${quote(code)} has no figures left, and is hidden until it gets some.`);
    return withDetails(plan, { hidden: true });
  });
}
