import { Problem } from "../../common/problem.js";
import type { Role } from "../../store/keys.js";

export type { Role };

export const ROLES: readonly Role[] = ["READER", "ANALYST", "ADMIN"];

/** Who is asking. */
export interface Viewer {
  /** The name of the key; null without one. */
  readonly name: string | null;
  readonly role: Role;
  /** Set for a stored key. Keys may share a name, so only this says whose a job is. */
  readonly keyId?: number;
}

export const ANONYMOUS: Viewer = { name: null, role: "READER" };

/** Refuses a viewer below the role, and gives the name to record as the author. */
export function requireRole({ name, role }: Viewer, needed: Role): string {
  const key = `a key with role ${ROLES.slice(ROLES.indexOf(needed)).join(" or ")}`;
  if (name === null) throw new Problem("UNAUTHENTICATED", `This needs ${key}, sent as "Authorization: Bearer KEY".`);
  if (ROLES.indexOf(role) < ROLES.indexOf(needed))
    throw new Problem("FORBIDDEN", `This needs ${key}; yours is ${role}.`);
  return name;
}
