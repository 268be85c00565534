import { randomBytes } from "node:crypto";
import { checkName, quote } from "../../common/names.js";
import { parseId } from "../../common/numbers.js";
import { Problem } from "../../common/problem.js";
import type { Session } from "../../store/database.js";
import * as store from "../../store/keys.js";
import { reachMilestone } from "../../store/milestones.js";
import { sha256 } from "../computing/digest.js";
import { type Outcome, write } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { Services } from "../services.js";
import { type Role, requireRole, type Viewer } from "./roles.js";

export type ApiKey = store.KeyRecord;

export interface NewKey {
  readonly key: ApiKey;
  /** Shown once. */
  readonly secret: string;
}

/** Null for a key that is unknown or revoked. Only hashes are compared, so timing tells nothing of a key. */
export async function authenticate(services: Services, secret: string, adminKey?: string): Promise<Viewer | null> {
  const hash = sha256(secret);
  if (adminKey !== undefined && hash === sha256(adminKey)) return { name: "admin", role: "ADMIN" };
  const key = await store.findLiveKey(services.database, hash);
  return key && { name: key.name, role: key.role, keyId: key.id };
}

export function createKey(scope: Scope, name: string, role: Role): Promise<Outcome<NewKey>> {
  return write(scope, "ADMIN", () => {
    checkName(name, "The key's name", "name");
    return issue(scope.services.database, name, role);
  });
}

export function revokeKey(scope: Scope, id: string): Promise<Outcome<ApiKey>> {
  return write(scope, "ADMIN", async () => {
    const number = parseId(id);
    const key = number === null ? null : await store.revokeKey(scope.services.database, number);
    if (!key) throw new Problem("NOT_FOUND", `There is no key with id ${quote(id)}.`, { field: ["id"] });
    return key;
  });
}

export function listKeys(scope: Scope): Promise<ApiKey[]> {
  requireRole(scope.viewer, "ADMIN");
  return store.listKeys(scope.services.database);
}

/** The secret of a new admin key, once in the life of a database; null ever after. */
export function issueFirstAdminKey({ database }: Services): Promise<string | null> {
  return database.$transaction(async (transaction) =>
    (await reachMilestone(transaction, "first admin key")) ? (await issue(transaction, "admin", "ADMIN")).secret : null,
  );
}

/** The secret has 192 random bits, so a fast hash protects it as well as a slow one. */
async function issue(session: Session, name: string, role: Role): Promise<NewKey> {
  const secret = `graunt_${randomBytes(24).toString("base64url")}`;
  return { key: await store.addKey(session, { name, role, hash: sha256(secret) }), secret };
}
