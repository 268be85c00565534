// A backup is one line of JSON, then each table's rows in COPY's text format, each table ended by the line `\.`.
import { once } from "node:events";
import { finished } from "node:stream/promises";
import type { Sql, TransactionSql } from "postgres";
import { Problem } from "../common/problem.js";
import { connectDirectly } from "./direct-connection.js";
import { applyMigrations } from "./migrate.js";

interface Table {
  readonly name: string;
  readonly columns: readonly string[];
}

interface Header {
  readonly graunt: "backup";
  /** The last migration that the database had. */
  readonly migration: string;
  /** Those that others refer to come first. */
  readonly tables: readonly Table[];
}

const END_OF_TABLE = "\\.";

export function holdsTables(url: string): Promise<boolean> {
  const sql = connectDirectly(url);
  return tablesOf(sql)
    .then((tables) => tables.length > 0)
    .finally(() => sql.end({ timeout: 0 }));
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

/** Loads a backup into a database without Graunt's tables, and migrates it to the present: all of that or nothing. */
export async function load(url: string, lines: AsyncIterator<string, void>): Promise<void> {
  const header = readHeader((await lines.next()).value ?? "");
  const sql = connectDirectly(url);
  try {
    await sql.begin(async (transaction) => {
      if ((await tablesOf(transaction)).length > 0) {
        const message =
          "This database is in use by Graunt. Restore into a new one, or a new GRAUNT_DATA_DIR, before any server starts on it.";
        throw new Problem("DATABASE_NOT_EMPTY", message);
      }
      await applyMigrations(transaction, header.migration);
      for (const table of header.tables) await loadTable(transaction, table, lines);
      // Reading to the end is what checks the file's checksum.
      if (!(await lines.next()).done) throw damaged();
      await applyMigrations(transaction);
    });
  } finally {
    await sql.end({ timeout: 0 });
  }
}

async function loadTable(
  sql: TransactionSql,
  { name, columns }: Table,
  lines: AsyncIterator<string, void>,
): Promise<void> {
  const rows = await sql`copy ${sql(name)} (${sql([...columns])}) from stdin`.writable();
  const loaded = finished(rows);
  try {
    for (let line = await lines.next(); line.value !== END_OF_TABLE; line = await lines.next()) {
      if (line.done) throw damaged();
      if (!rows.write(`${line.value}\n`)) await Promise.race([once(rows, "drain"), loaded]);
    }
    rows.end();
  } catch (error) {
    rows.destroy(error as Error);
  }
  await loaded;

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
  if (!line.startsWith('{"graunt":"backup",')) throw damaged();
  return JSON.parse(line) as Header;
}

export function damaged(): Problem {
  return new Problem("INVALID_BACKUP", "This is not a whole backup of Graunt. Nothing was restored.");
}
