import { graphql } from "../../generated/gql.js";
import type { Role } from "../../generated/graphql.js";
import { ApiError, request } from "./client.js";
import { askForKey } from "./key-prompt.js";

export const VIEWER = graphql(`
  query Viewer {
    viewer { name role }
  }
`);

export const ROLES: readonly Role[] = ["READER", "ANALYST", "ADMIN"];

export function roleAllows(held: Role, needed: Role): boolean {
  return ROLES.indexOf(held) >= ROLES.indexOf(needed);
}

/** Prompts for a key unless the viewer has the role. Checking first saves uploading a file that would be refused. */
export async function requireRole(role: Role): Promise<void> {
  const { data } = await request(VIEWER, {});
  if (roleAllows(data.viewer.role, role)) return;
  const reason = `This needs a key with the role ${role.toLowerCase()}.`;
  if (!(await askForKey(role, reason))) throw new ApiError("UNAUTHENTICATED", reason);
}
