import postgres, { type Sql } from "postgres";
import { alternativesOf, readUrl } from "./url.js";

/** One connection outside Prisma, for what it cannot do: scripts, COPY and notifications. */
export function connectDirectly(url: string): Sql {
  const { startup, ...address } = readUrl(url);
  return postgres({
    ...address,
    connection: startup,
    max: 1,
    max_lifetime: null,
    connect_timeout: 10,
    // A pooler may give each statement another connection, which does not know what the last one prepared.
    prepare: false,
    onnotice() {},
  });
}

export async function withConnection<T>(url: string, work: (sql: Sql) => Promise<T>): Promise<T> {
  const sql = connectDirectly(url);
  try {
    return await work(sql);
  } finally {
    await sql.end({ timeout: 0 });
  }
}

/** Settles whether a URL with `sslmode=prefer` or `allow` means TLS, so that all later connections agree. */
export async function settleTls(url: string): Promise<string> {
  const [first, second] = alternativesOf(url);
  if (!second) return first;
  return withConnection(first, (sql) => sql`select`).then(
    () => first,
    () => second,
  );
}
