// What the names and parents in files may do to a population that is stored already.
import { quote } from "../../common/names.js";
import { Notes } from "../../ingest/notes.js";
import type { Session } from "../../store/database.js";
import { type DetailRecord, readDetailRecords } from "../../store/history.js";
import type { Details, PopulationRecord } from "../../store/populations.js";
import { heldFigures, holdsFigures, type Plan, type Planned, withDetails } from "./plan.js";

/** One stored population, and what the files say of it. */
interface Claim {
  readonly stored: PopulationRecord;
  readonly given: Partial<Details>;
  /** The files' population is stored under a code that the admin chose, so its name may be another's. */
  readonly isRecoded: boolean;
  readonly history: readonly DetailRecord[];
  /** A revert emptied and hid it, and it now gets figures again. */
  readonly startsAfresh: boolean;
  readonly hadFigures: boolean;
}

/**
 * Settles the details that `plans` took from `given`, the files' populations, and warns of each that changes or is
 * turned down.
 */
export async function settleNames(
  session: Session,
  plans: readonly Plan[],
  given: readonly (Partial<Details> & { readonly code: string })[],
  isRecoded: boolean,
): Promise<Planned> {
  const claims = new Map(given.map((each) => [each.code, each]));
  const histories = await readDetailRecords(
    session,
    plans.map(({ after }) => after.code),
  );
  const notes = new Notes();
  const settled = plans.map((plan, i) => {
    const { before: stored } = plan;
    if (!stored) return plan;
    const hadFigures = heldFigures(plan);
    const startsAfresh = stored.hidden && !hadFigures && holdsFigures(plan);
    const history = histories[i];
    const claim = { stored, given: claims.get(stored.code) ?? {}, isRecoded, history, startsAfresh, hadFigures };
    const hidden = stored.hidden && !startsAfresh;
    if (hidden)
      notes.count("POPULATION_HIDDEN", () => `${quote(stored.code)} is hidden. populationUpdate can restore it.`);
    const level = wasChosen(history, "level") ? stored.level : plan.after.level;
    return withDetails(plan, { name: nameOf(claim, notes), parentCode: parentOf(claim, notes), level, hidden });
  });
  return { plans: settled, warnings: notes.warnings() };
}

function nameOf({ stored, given, isRecoded, history, startsAfresh, hadFigures }: Claim, notes: Notes): string {
  const { code, name: old } = stored;
  const isChosen = wasChosen(history, "name");
  if (startsAfresh && !isChosen) return given.name ?? code;
  const { name = old } = given;
  if (name === old) return old;
  if (isChosen || (isRecoded && hadFigures && old !== code)) {
    notes.count(
      "NAME_KEPT",
      () =>
        `The files are of ${quote(name)}, and are stored under ${quote(code)}, which keeps its name ${quote(old)}. Check that the two are the same; populationUpdate renames it.`,
    );
    return old;
  }
  notes.count("POPULATION_RENAMED", () => `The name of ${quote(code)} changes from ${quote(old)} to ${quote(name)}.`);
  return name;
}

function parentOf({ stored, given, history, startsAfresh }: Claim, notes: Notes): string | null {
  const { code, parentCode: old } = stored;
  const isChosen = wasChosen(history, "parentCode");
  const parent = given.parentCode ?? null;
  if (startsAfresh && !isChosen) return parent;
  if (parent === null || parent === old) return old;
  if (isChosen) {
    const place = old === null ? "without a parent" : `under ${quote(old)}`;
    notes.count("PARENT_KEPT", () => `The files put ${quote(code)} under ${quote(parent)}. It stays ${place}, as set.`);
    return old;
  }
  if (old !== null)
    notes.count("PARENT_CHANGED", () => `The parent of ${quote(code)} changes from ${quote(old)} to ${quote(parent)}.`);
  return parent;
}

/** Whether an admin set the present value of a detail, which files then leave alone. */
function wasChosen(history: readonly DetailRecord[], detail: keyof Details): boolean {
  return history.findLast(({ after }) => detail in after)?.isDeliberate ?? false;
}
