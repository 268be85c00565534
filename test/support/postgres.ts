import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { launchEmbedded } from "../../src/store/embedded/launcher.js";

/** One PostgreSQL for the whole run: that of DATABASE_URL, or an embedded one. Each test file makes its own database. */
export default async function setup({ provide }) {
  if (process.env.DATABASE_URL) return provide("postgresUrl", process.env.DATABASE_URL);
  const directory = mkdtempSync(join(tmpdir(), "graunt-test-"));
  const database = await launchEmbedded(directory);
  // This cluster is thrown away, so it need not wait for the disk.
  const sql = postgres(database.url, { max: 1 });
  await sql`alter system set fsync = off`;
  await sql`select pg_reload_conf()`;
  await sql.end();
  provide("postgresUrl", database.url);
  return async () => {
    await database.release();
    rmSync(directory, { recursive: true });
  };
}
