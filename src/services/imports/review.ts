import type { Warning } from "../../common/problem.js";
import { slotKey } from "../../demography/core/index.js";
import type { Guess } from "../../ingest/guesses.js";
import type { Session } from "../../store/database.js";
import { readSlots } from "../../store/slots.js";
import type { Scope } from "../context/scope.js";
import type { Plan } from "./plan.js";

/** Tests the new figures against the stored ones that they replace or stand beside. */
export async function review(
  { services }: Scope,
  session: Session,
  plans: readonly Plan[],
  guesses: readonly Guess[] = [],
): Promise<Warning[]> {
  const populations = [];
  for (const plan of plans) {
    const added = plan.added.filter((slot) => !slot.byCause);
    const years = new Set(added.flatMap(({ year }) => [year - 1, year, year + 1]));
    const replaced = new Set(added.map(slotKey));
    const near = [...plan.kept, ...plan.retired.filter((slot) => replaced.has(slotKey(slot)))].filter(
      (slot) => !slot.byCause && years.has(slot.year),
    );
    populations.push({
      code: plan.after.code,
      added,
      guesses: guesses.filter(({ population }) => population === plan.after.code),
      stored: plan.before ? await readSlots(session, plan.before, near) : [],
    });
  }
  return services.computer.run("reviewImport", { populations });
}
