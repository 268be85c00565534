// What Graunt needs of a database. It is checked at the start, where the remedy can be given to whoever can apply it.
import type { Sql } from "postgres";
import { Problem } from "../common/problem.js";

/** Where things are in a database that Graunt can use. */
export interface Layout {
  /** The first of the role's search path, which holds Graunt's tables. */
  readonly schema: string;
  readonly queueSchema: string;
  /** For a store that works, but not for every input. */
  readonly warning?: string;
}

interface Facts {
  readonly version: number;
  readonly encoding: string;
  /** This and `database` are quoted where SQL needs it. */
  readonly role: string;
  readonly database: string;
  readonly schema: string | null;
  readonly isReadOnly: boolean;
  readonly canCreateTables: boolean | null;
  readonly canUseQueueSchema: boolean;
  /** The first schema of the search path in which the role has a store. */
  readonly storeSchema: string | null;
}

const OLDEST_VERSION = 15;
const QUEUE_SCHEMA = "pgboss";
/** pg-boss writes its schema's name into SQL without quotes. */
const PLAIN_NAME = /^[a-z_][a-z\d_]{0,49}$/;

export async function checkRequirements(sql: Sql): Promise<Layout> {
  const facts = await factsOf(sql);
  const { version, role, database, schema, storeSchema } = facts;
  if (version < OLDEST_VERSION) refuse(`it is PostgreSQL ${version}. Graunt needs ${OLDEST_VERSION} or later.`);
  if (facts.isReadOnly) refuse("it is read-only. Point DATABASE_URL at the primary server.");
  if (storeSchema !== null && storeSchema !== schema) {
    const remedy = `ALTER ROLE ${role} IN DATABASE ${database} SET search_path = ${storeSchema};`;
    refuse(`Graunt's tables are in the schema ${storeSchema}, and ${schema} now comes before it. Run: ${remedy}`);
  }
  if (schema === null || !facts.canCreateTables) {
    const remedy =
      storeSchema === null ? `CREATE SCHEMA AUTHORIZATION ${role};` : `GRANT CREATE ON SCHEMA ${schema} TO ${role};`;
    refuse(`the role ${role} may not create tables. As the database's owner, run: ${remedy}`);
  }
  return { schema, queueSchema: queueSchemaOf(schema, facts), warning: checkEncoding(facts) };
}

/** A store outside `public` keeps its queue beside its tables, so that two stores in one database never share one. */
function queueSchemaOf(schema: string, { canUseQueueSchema, role, database }: Facts): string {
  if (schema === "public") return canUseQueueSchema ? QUEUE_SCHEMA : schema;
  if (PLAIN_NAME.test(schema)) return schema;
  if (canUseQueueSchema) return QUEUE_SCHEMA;
  const remedy = `CREATE SCHEMA ${QUEUE_SCHEMA} AUTHORIZATION ${role};`;
  return refuse(`the job queue needs a schema. As the owner of ${database}, run: ${remedy}`);
}

/** A store that is already in another encoding still opens, so that its data stays in reach. */
function checkEncoding({ encoding, storeSchema, role }: Facts): string | undefined {
  if (encoding === "UTF8") return undefined;
  const fault = `its encoding is ${encoding}, which cannot hold every name`;
  const remedy = `CREATE DATABASE graunt OWNER ${role} TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C';`;
  if (storeSchema === null) refuse(`${fault}. Make one in UTF8: ${remedy}`);
  return `The database should be moved: ${fault}. Use graunt backup, and graunt restore into one in UTF8: ${remedy}`;
}

async function factsOf(sql: Sql): Promise<Facts> {
  const [facts] = await sql<Facts[]>`
    select current_setting('server_version_num')::int / 10000 as version,
      current_setting('server_encoding') as encoding,
      quote_ident(current_user) as role,
      quote_ident(current_database()) as database,
      current_schema() as schema,
      current_setting('transaction_read_only')::boolean as "isReadOnly",
      has_schema_privilege(current_schema(), 'create') as "canCreateTables",
      coalesce(has_schema_privilege(to_regnamespace(${QUEUE_SCHEMA}), 'create'),
        has_database_privilege(current_database(), 'create')) as "canUseQueueSchema",
      (select n.nspname from pg_class c join pg_namespace n on n.oid = c.relnamespace
        where c.oid = to_regclass('scenario_pins') and pg_has_role(c.relowner, 'usage')) as "storeSchema"`;
  return facts;
}

function refuse(reason: string): never {
  throw new Problem("NO_DATABASE", `The database cannot be used: ${reason}`);
}
