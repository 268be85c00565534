import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { quote } from "../../common/names.js";
import { Problem, type Warning } from "../../common/problem.js";
import { type Slot, slotKey } from "../../demography/core/index.js";
import { chunks } from "../../numerics/arrays.js";
import type { Session } from "../../store/database.js";
import type { DetailChange } from "../../store/imports.js";
import { type Details, findPopulations, type PopulationRecord } from "../../store/populations.js";
import { type PackedSlot, readSlotHeads, readSlots, type SlotHead } from "../../store/slots.js";
import { digestOf } from "../computing/digest.js";
import { type Bundle, bundle, headsIn, slotsIn } from "./bundle.js";

/** What is wanted of one population. Details that are omitted stay as they are. */
export interface Edit extends Partial<Details> {
  readonly code: string;
  readonly slots: Bundle;
  /** The stored slots to take out, unless `slots` fills them. */
  readonly clears?: readonly Slot[] | "ALL";
}

/** What an import would do to one population. */
export interface Plan {
  readonly before: PopulationRecord | null;
  readonly after: PopulationRecord;
  readonly kept: readonly SlotHead[];
  readonly added: Bundle;
  /** Replaced or taken out. */
  readonly retired: readonly SlotHead[];
}

/** Plans, with what their maker should be told. */
export interface Planned {
  readonly plans: readonly Plan[];
  readonly warnings?: readonly Warning[];
}

/** How many populations a large import reads from the store, or hands to a worker, in one go. */
export const POPULATIONS_AT_ONCE = 100;

export const DETAILS = ["name", "parentCode", "level", "parts", "hidden"] as const satisfies readonly (keyof Details)[];

export async function planEdits(session: Session, edits: readonly Edit[]): Promise<Plan[]> {
  const records = await findPopulations(
    session,
    edits.map(({ code }) => ({ code })),
  );
  const plans: Plan[] = [];
  for (const some of chunks([...edits.entries()], POPULATIONS_AT_ONCE)) {
    const keys = some.map(([i, { code }]) => ({ code, revision: records[i]?.revision ?? 0 }));
    const heads = await readSlotHeads(session, keys);
    for (const [k, [i, edit]] of some.entries()) {
      plans.push(planEdit(edit, records[i], heads[k]));
      await setImmediate();
    }
  }
  return plans;
}

export function makesRevision({ before, after }: Plan): boolean {
  return after.revision !== before?.revision;
}

export function changesAnything(plan: Plan): boolean {
  return makesRevision(plan) || detailChangeOf(plan) !== null;
}

/** Null where a stored population keeps its details, and for a new one. */
export function detailChangeOf({ before, after }: Plan): DetailChange | null {
  const changed = DETAILS.filter((detail) => before && !isDeepStrictEqual(before[detail], after[detail]));
  if (!before || changed.length === 0) return null;
  return { code: after.code, revision: after.revision, before: pick(before, changed), after: pick(after, changed) };
}

export function pick(details: Partial<Details>, wanted: readonly (keyof Details)[]): Partial<Details> {
  return Object.fromEntries(wanted.map((detail) => [detail, details[detail]]));
}

export function holdsFigures({ kept, added }: Plan): boolean {
  return kept.length + added.length > 0;
}

export function heldFigures({ kept, retired }: Plan): boolean {
  return kept.length + retired.length > 0;
}

export function withDetails(plan: Plan, details: Partial<Details>): Plan {
  return { ...plan, after: { ...plan.after, ...details } };
}

export function headsAfter({ kept, added }: Plan): SlotHead[] {
  return [...kept, ...headsIn(added)];
}

/** The figures that a plan would leave in the slots that `wanted` picks. */
export async function slotsAfter(
  session: Session,
  { before, kept, added }: Plan,
  wanted: (slot: Slot) => boolean = () => true,
): Promise<PackedSlot[]> {
  return [
    ...(before ? await readSlots(session, before, kept.filter(wanted)) : []),
    ...[...slotsIn(added)].filter(wanted),
  ];
}

/** Parents come before their regions. */
export async function parentsFirst(session: Session, plans: readonly Plan[]): Promise<Plan[]> {
  const known = new Map<string, PopulationRecord | null>(plans.map(({ after }) => [after.code, after]));
  const depths = new Map<Plan, number>();
  for (const plan of plans) {
    const line = [plan.after.code];
    for (let code = plan.after.parentCode; code !== null; ) {
      if (line.includes(code)) throw new Problem("INVALID_PARENT", `${quote(code)} would be a region of itself.`);
      const parent = known.get(code) ?? (await findPopulations(session, [{ code }]))[0];
      if (!parent)
        throw new Problem("INVALID_PARENT", `The parent ${quote(code)} is neither stored nor in these files.`);
      known.set(code, parent);
      line.push(code);
      code = parent.parentCode;
    }
    depths.set(plan, line.length);
  }
  return plans.toSorted((a, b) => (depths.get(a) ?? 0) - (depths.get(b) ?? 0));
}

function planEdit(edit: Edit, before: PopulationRecord | null, heads: readonly SlotHead[]): Plan {
  const { code, clears = [] } = edit;
  const slots = [...slotsIn(edit.slots)];
  const stored = new Set(heads.map((head) => head.digest));
  const fresh = slots.filter((slot) => !stored.has(slot.digest));
  const added = fresh.length === slots.length ? edit.slots : bundle(fresh);
  const confirmed = new Set(slots.map((slot) => slot.digest));
  const touched = new Set(heads.length > 0 ? [...slots, ...(clears === "ALL" ? heads : clears)].map(slotKey) : []);
  const isKept = (head: SlotHead): boolean => confirmed.has(head.digest) || !touched.has(slotKey(head));
  const [kept, retired] = [heads.filter(isKept), heads.filter((head) => !isKept(head))];
  const details = {
    code,
    name: edit.name ?? before?.name ?? code,
    parentCode: edit.parentCode === undefined ? (before?.parentCode ?? null) : edit.parentCode,
    level: edit.level === undefined ? (before?.level ?? null) : edit.level,
    parts: edit.parts ?? before?.parts ?? [],
    hidden: edit.hidden ?? before?.hidden ?? false,
  };
  if (before && added.length + retired.length === 0)
    return { before, after: { ...before, ...details }, kept, added, retired };

  const digest = digestOf([...kept, ...fresh].map((slot) => slot.digest).sort());
  const revision = (before?.revision ?? 0) + 1;
  const after = { ...details, revision, latestRevision: revision, digest, latestDigest: digest, importId: null };
  return { before, after, kept, added, retired };
}
