import { quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import { describeSlot, slotKey } from "../../demography/core/index.js";
import type { Session } from "../../store/database.js";
import { findPopulations, type PopulationRecord } from "../../store/populations.js";
import { readSlotHeads, readSlots } from "../../store/slots.js";
import { type Outcome, write } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { differingSlots } from "./changes.js";
import { commit } from "./commit.js";
import { getImport, type Import } from "./history.js";
import { type Edit, planEdits } from "./plan.js";

/** Puts back what an import replaced and takes out what it added, in new revisions. Other imports' work stays. */
export function revertImport(scope: Scope, { id, dryRun }: { id: string; dryRun?: boolean }): Promise<Outcome<Import>> {
  return write(scope, "ADMIN", async (author) => {
    const reverted = await getImport(scope, id);
    return commit(scope, {
      details: { author, source: null, files: [], warnings: [], revertsId: reverted.id },
      dryRun,
      async plan(transaction) {
        // A sum follows its parts by itself.
        const made = (await findPopulations(transaction, reverted.revisions)).filter(
          (record): record is PopulationRecord => record?.parts.length === 0,
        );
        if (made.length === 0)
          throw invalid(`Import ${id} brought no figures. To change a sum or a name, give it again.`, "id");
        const edits: Edit[] = [];
        for (const record of made) edits.push(await undoing(transaction, record));
        return planEdits(transaction, edits);
      },
    });
  });
}

async function undoing(session: Session, { code, revision, latestRevision }: PopulationRecord): Promise<Edit> {
  const keys = [revision - 1, revision, latestRevision].map((each) => ({ code, revision: each }));
  const [before, made, latest] = await readSlotHeads(session, keys);
  const changed = differingSlots(before, made);
  const [sinceMade, sinceBefore] = [made, before].map((heads) => new Set(differingSlots(heads, latest).map(slotKey)));
  const overwritten = changed.find((slot) => sinceMade.has(slotKey(slot)) && sinceBefore.has(slotKey(slot)));
  if (overwritten) {
    const message = `A later import has changed the ${describeSlot(overwritten)} of ${quote(code)} again. Revert that one first.`;
    throw new Problem("REVERT_CONFLICT", message, { field: ["id"] });
  }
  return { code, slots: await readSlots(session, keys[0], changed), clears: changed };
}
