// A backup is one line of JSON, then each table's rows in COPY's text format, each table ended by the line `\.`.
import { once } from "node:events";
import { finished } from "node:stream/promises";
import type { Sql, TransactionSql } from "postgres";
import { z } from "zod";
import { Problem } from "../common/problem.js";
import { connectDirectly, withConnection } from "./direct-connection.js";
import { applyMigrations } from "./migrate.js";
import { checkRequirements } from "./requirements.js";

const HEADER = z.object({
  graunt: z.literal("backup"),
  /** The last migration that the database had. */
  migration: z.string(),
  /** Those that others refer to come first. */
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
});

type Header = z.infer<typeof HEADER>;
type Table = Header["tables"][number];

const END_OF_TABLE = "\\.";
/** PostgreSQL's codes for a value that does not fit its column, or a constraint. */
const BAD_ROW = /^2[23]/;

export function holdsTables(url: string): Promise<boolean> {
  return withConnection(url, async (sql) => (await tablesOf(sql)).length > 0);
}

/** The text of a backup: one consistent snapshot, taken while others go on writing. */
export async function* dump(url: string): AsyncGenerator<string | Buffer> {
  const sql = connectDirectly(url);
  try {
    await sql`begin isolation level repeatable read read only`;
    await sql`set local extra_float_digits = 1`;
    await sql`set local datestyle = 'ISO'`;
    const [{ migration }] = await sql<
      { migration: string }[]
    >`select max(migration_name) as migration from _prisma_migrations`;
    const header: Header = { graunt: "backup", migration, tables: await tablesOf(sql) };
    yield `${JSON.stringify(header)}\n`;
    for (const { name, columns } of header.tables) {
      yield* (await sql`copy ${sql(name)} (${sql([...columns])}) to stdout`.readable()) as AsyncIterable<Buffer>;
      yield `${END_OF_TABLE}\n`;
    }
  } finally {
    await sql.end({ timeout: 0 });
  }
}

/** Reads a backup to its end, which checks its checksum, and sees that no table is missing. */
export async function verify(lines: AsyncGenerator<string, void>): Promise<void> {
  const { tables } = readHeader((await lines.next()).value ?? "");
  let ended = 0;
  for await (const line of lines) if (line === END_OF_TABLE) ended++;
  if (ended !== tables.length) throw damaged();
}

/** Loads a backup into a database without Graunt's tables, and migrates it to the present: all of that or nothing. */
export async function load(url: string, lines: AsyncIterator<string, void>): Promise<void> {
  const header = readHeader((await lines.next()).value ?? "");
  await withConnection(url, async (sql) => {
    await checkRequirements(sql);
    await sql.begin(async (transaction) => {
      if ((await tablesOf(transaction)).length > 0) {
        const message =
          "This database is in use by Graunt. Restore into a new one, or a new GRAUNT_DATA_DIR, before any server starts on it.";
        throw new Problem("DATABASE_NOT_EMPTY", message);
      }
      // A migration mends times by the zone that they were written in, which this server's need not be.
      await transaction`set local timezone = 'UTC'`;
      await applyMigrations(transaction, header.migration);
      for (const table of header.tables) await loadTable(transaction, table, lines);
      // Reading to the end is what checks the file's checksum.
      if (!(await lines.next()).done) throw damaged();
      await applyMigrations(transaction);
    });
  });
}

async function loadTable(
  sql: TransactionSql,
  { name, columns }: Table,
  lines: AsyncIterator<string, void>,
): Promise<void> {
  const rows = await sql`copy ${sql(name)} (${sql([...columns])}) from stdin`.writable();
  const loaded = finished(rows);
  // PostgreSQL may refuse a row while the next is being read, before anything waits for this.
  loaded.catch(() => {});
  try {
    for (let line = await lines.next(); line.value !== END_OF_TABLE; line = await lines.next()) {
      if (line.done) throw damaged();
      if (rows.destroyed) break;
      if (!rows.write(`${line.value}\n`)) await Promise.race([once(rows, "drain"), loaded]);
    }
    rows.end();
  } catch (error) {
    rows.destroy(error as Error);
  }
  await loaded.catch((error: unknown) => {
    throw BAD_ROW.test((error as NodeJS.ErrnoException).code ?? "") ? damaged() : error;
  });

  for (const column of columns) {
    const [{ sequence }] = await sql<
      { sequence: string | null }[]
    >`select pg_get_serial_sequence(quote_ident(${name}), ${column}) as sequence`;
    if (sequence) await sql`select setval(${sequence}, max(${sql(column)})) from ${sql(name)}`;
  }
}

/** Graunt's own tables are those that announce their changes. */
async function tablesOf(sql: Sql | TransactionSql): Promise<Table[]> {
  const tables = await sql<(Table & { parents: string[] })[]>`
    select c.relname as name,
      array(select attname::text from pg_attribute
        where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = '' order by attnum) as columns,
      array(select p.relname::text from pg_constraint k join pg_class p on p.oid = k.confrelid
        where k.conrelid = c.oid and p.oid <> c.oid) as parents
    from pg_trigger t join pg_class c on c.oid = t.tgrelid
    where t.tgname = 'announce_change' and c.relnamespace = current_schema()::regnamespace order by c.relname`;

  const ordered = new Map<string, Table>();
  const place = ({ name, columns, parents }: (typeof tables)[number]): void => {
    for (const parent of tables) if (parents.includes(parent.name) && !ordered.has(parent.name)) place(parent);
    ordered.set(name, { name, columns });
  };
  tables.forEach(place);
  return [...ordered.values()];
}

function readHeader(line: string): Header {
  try {
    return HEADER.parse(JSON.parse(line));
  } catch {
    throw damaged();
  }
}

export function damaged(): Problem {
  return new Problem("INVALID_BACKUP", "This is not a whole backup of Graunt. Nothing was restored.");
}
