import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import type { TransactionSql } from "postgres";
import { Problem } from "../common/problem.js";
import { withConnection } from "./direct-connection.js";
import { LOCKS } from "./locks.js";

export const MIGRATIONS = new URL("../../prisma/migrations/", import.meta.url);

interface Migration {
  readonly name: string;
  readonly script: string;
  readonly checksum: string;
}

/** Applies the pending migrations in one transaction, and returns their names. */
export function migrate(url: string): Promise<string[]> {
  return withConnection(url, (sql) => sql.begin((transaction) => applyMigrations(transaction)));
}

/** This keeps Prisma's history table, but needs no native engine, which Prisma would have to download. */
export async function applyMigrations(sql: TransactionSql, until?: string): Promise<string[]> {
  await sql`select pg_advisory_xact_lock(${LOCKS.migrations})`;
  await sql`create table if not exists _prisma_migrations (
    id varchar(36) primary key, checksum varchar(64) not null, finished_at timestamptz,
    migration_name varchar(255) not null, logs text, rolled_back_at timestamptz,
    started_at timestamptz not null default now(), applied_steps_count integer not null default 0)`;
  const applied = await sql<{ name: string; checksum: string }[]>`
    select migration_name as name, checksum from _prisma_migrations
    where finished_at is not null and rolled_back_at is null`;

  const known = readMigrations();
  if (until !== undefined && !known.some(({ name }) => name === until)) throw tooNew(until);
  const pending = pendingAmong(known, applied).filter(({ name }) => until === undefined || name <= until);
  for (const { name, script, checksum } of pending) {
    await sql.unsafe(script).simple();
    await sql`
      insert into _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
      values (${randomUUID()}, ${checksum}, ${name}, now(), 1)`;
  }
  return pending.map((migration) => migration.name);
}

function readMigrations(): Migration[] {
  return readdirSync(MIGRATIONS, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .toSorted()
    .map((name) => {
      const script = readFileSync(new URL(`${name}/migration.sql`, MIGRATIONS), "utf8");
      return { name, script, checksum: createHash("sha256").update(script).digest("hex") };
    });
}

function pendingAmong(known: readonly Migration[], applied: readonly Omit<Migration, "script">[]): Migration[] {
  for (const { name, checksum } of applied) {
    const migration = known.find((each) => each.name === name);
    if (!migration) throw tooNew(name);
    if (migration.checksum !== checksum) {
      throw new Problem("MIGRATION_CHANGED", `Migration ${name} differs from the one that this database was given.`);
    }
  }
  return known.filter((migration) => !applied.some(({ name }) => name === migration.name));
}

function tooNew(migration: string): Problem {
  return new Problem("DATABASE_TOO_NEW", `The data has migration ${migration}, from a newer Graunt. Upgrade this one.`);
}
