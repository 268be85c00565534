import type { Session } from "../../store/database.js";
import { findSumsOf } from "../../store/populations.js";
import type { PackedSlot } from "../../store/slots.js";
import type { Scope } from "../context/scope.js";
import { type Bundle } from "./bundle.js";
import { makesRevision, type Plan, planEdits, slotsAfter } from "./plan.js";

/** Adds a plan for each population that is the sum of any that the given plans change. */
export async function withSums(scope: Scope, session: Session, plans: readonly Plan[]): Promise<Plan[]> {
  const edits = [];
  for (const { code, parts } of await findSumsOf(
    session,
    plans.filter(makesRevision).map((plan) => plan.after.code),
  )) {
    edits.push({ code, slots: await sumOf(scope, session, parts, plans), clears: "ALL" as const });
  }
  return [...plans, ...(edits.length > 0 ? await planEdits(session, edits) : [])];
}

/** The sum of some populations, as `plans` would leave them. */
export async function sumOf(
  scope: Scope,
  session: Session,
  codes: readonly string[],
  plans: readonly Plan[] = [],
): Promise<Bundle> {
  const parts: PackedSlot[][] = [];
  for (const asStored of await planEdits(
    session,
    codes.map((code) => ({ code, slots: [] })),
  )) {
    parts.push(await slotsAfter(session, plans.find((plan) => plan.after.code === asStored.after.code) ?? asStored));
  }
  return scope.services.computer.run("sumPopulations", { parts });
}
