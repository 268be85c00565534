import type { Warning } from "../../common/problem.js";
import { slotKey } from "../../demography/core/index.js";
import type { Guess } from "../../ingest/guesses.js";
import { groupBy } from "../../numerics/arrays.js";
import type { Session } from "../../store/database.js";
import { readSlots } from "../../store/slots.js";
import { Refusal } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { Plan } from "./plan.js";

/** Tests the new figures against the stored ones that they replace or stand beside. Refuses a guess that they contradict. */
export async function review(
  { services }: Scope,
  session: Session,
  plans: readonly Plan[],
  guesses: readonly Guess[] = [],
): Promise<Warning[]> {
  const byPopulation = groupBy(guesses, ({ population }) => population);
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
      guesses: byPopulation.get(plan.after.code) ?? [],
      stored: plan.before ? await readSlots(session, plan.before, near) : [],
    });
  }
  const { warnings, faults } = await services.computer.run("reviewImport", { populations });
  if (faults.length > 0) throw new Refusal(faults);
  return warnings;
}
