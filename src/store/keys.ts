import type { Session } from "./database.js";
import type { Role } from "./generated/client.js";

export type { Role };

export interface KeyRecord {
  readonly id: number;
  readonly name: string;
  readonly role: Role;
  readonly createdAt: Date;
  readonly revokedAt: Date | null;
}

const WITHOUT_HASH = { hash: true } as const;

export function addKey(session: Session, data: { name: string; role: Role; hash: string }): Promise<KeyRecord> {
  return session.apiKey.create({ data, omit: WITHOUT_HASH });
}

export function findLiveKey(session: Session, hash: string): Promise<KeyRecord | null> {
  return session.apiKey.findFirst({ where: { hash, revokedAt: null }, omit: WITHOUT_HASH });
}

export function listKeys(session: Session): Promise<KeyRecord[]> {
  return session.apiKey.findMany({ orderBy: { id: "asc" }, omit: WITHOUT_HASH });
}

/** Null when there is no such key. A key that was revoked before keeps its date. */
export async function revokeKey(session: Session, id: number): Promise<KeyRecord | null> {
  await session.apiKey.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: new Date() } });
  return session.apiKey.findUnique({ where: { id }, omit: WITHOUT_HASH });
}
