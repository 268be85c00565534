import type { Warning } from "../../common/problem.js";
import { type Slot, slotKey } from "../../demography/core/index.js";
import type { Guess } from "../../ingest/guesses.js";
import { Notes } from "../../ingest/notes.js";
import { chunks, groupBy } from "../../numerics/arrays.js";
import type { Session } from "../../store/database.js";
import { readSlotsOfEach } from "../../store/slots.js";
import { Computer } from "../computing/computer.js";
import type { TaskInput } from "../computing/worker.js";
import { Refusal } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { bundle, headsIn } from "./bundle.js";
import type { Plan } from "./plan.js";
import { POPULATIONS_AT_ONCE } from "./plan.js";

/**
 * Tests the new figures against the stored ones that they replace or stand beside, and refuses a guess that they
 * contradict. It returns once the stored ones have been read, so that the caller can go on meanwhile.
 */
export async function startReview(
  { services }: Scope,
  session: Session,
  plans: readonly Plan[],
  guesses: readonly Guess[] = [],
): Promise<{ reviewed: Promise<Warning[]> }> {
  const byPopulation = groupBy(guesses, ({ population }) => population);
  const populations = [];
  for (const some of chunks(plans, POPULATIONS_AT_ONCE)) {
    const requests = some.map((plan) => ({
      code: plan.after.code,
      revision: plan.before?.revision ?? 0,
      slots: slotsNear(plan),
    }));
    const stored = requests.some(({ slots }) => slots.length > 0) ? await readSlotsOfEach(session, requests) : [];
    for (const [i, { after, added }] of some.entries()) {
      const { code } = after;
      populations.push({
        code,
        added,
        guesses: byPopulation.get(code) ?? [],
        stored: bundle(stored[i] ?? []),
      });
    }
  }
  const reviewed = reviewInParts(services.computer, populations);
  // A refusal may come before the caller waits for it.
  reviewed.catch(() => {});
  return { reviewed };
}

/** The stored all-cause slots of the years that a plan adds, and of the years beside them. */
function slotsNear({ kept, retired, ...plan }: Plan): Slot[] {
  if (kept.length + retired.length === 0) return [];
  const added = headsIn(plan.added);
  const years = new Set(added.filter(isOfAllCauses).flatMap(({ year }) => [year - 1, year, year + 1]));
  const replaced = new Set(added.map(slotKey));
  return [...kept, ...retired.filter((slot) => replaced.has(slotKey(slot)))].filter(
    (slot) => isOfAllCauses(slot) && years.has(slot.year),
  );
}

function isOfAllCauses({ byCause }: Slot): boolean {
  return !byCause;
}

/** A worker gets a copy of what it reviews, so a large import goes to it in parts. */
async function reviewInParts(
  computer: Computer,
  populations: TaskInput<"reviewImport">["populations"],
): Promise<Warning[]> {
  const notes = new Notes();
  for (const some of chunks(populations, POPULATIONS_AT_ONCE)) {
    const { counts, faults } = await computer.run("reviewImport", { populations: some });
    if (faults.length > 0) throw new Refusal(faults);
    notes.add(counts);
  }
  return notes.warnings();
}
