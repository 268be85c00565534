// `check`: fails when the migrations do not build the database that schema.prisma describes.
// `write NAME`: saves the difference as the next migration.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";
import { launchEmbedded } from "../src/store/embedded/launcher.js";
import { MIGRATIONS, migrate } from "../src/store/migrate.js";

const CHAR_TYPE = 18;
const TEXT_TYPE = 25;

/** Prisma's native engine needs a download; its WebAssembly build comes as a package. */
async function loadEngine(): Promise<void> {
  const file = new URL("schema_engine_bg.wasm", import.meta.resolve("@prisma/schema-engine-wasm/schema_engine_bg"));
  const { instance } = await WebAssembly.instantiate(readFileSync(file), { "./schema_engine_bg.js": bindings });
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  Object.assign(globalThis, { PRISMA_WASM_PANIC_REGISTRY: { set_message: console.error } });
}

/** The engine cannot read the catalogue's "char" columns, and panics on its rows of check constraints. */
function poolForEngine(url: string): pg.Pool {
  const pool = new pg.Pool({ connectionString: url, max: 1 });
  const plainQuery = pool.query.bind(pool);
  async function query(config: pg.QueryConfig, values?: unknown[]): Promise<pg.QueryResult> {
    const result = await plainQuery(config, values);
    for (const field of result.fields) if (field.dataTypeID === CHAR_TYPE) field.dataTypeID = TEXT_TYPE;
    if (result.fields.some((field) => field.name === "constraint_type")) result.rows = [];
    return result;
  }
  return Object.assign(pool, { query });
}

/** The SQL that the migrations still lack; null when there is none. */
async function missingSql(url: string): Promise<string | null> {
  await migrate(url);
  await loadEngine();
  const paths = readdirSync("prisma", { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".prisma"));
  const files = paths.map((path) => ({ path, content: readFileSync(join("prisma", path), "utf8") }));
  const pool = poolForEngine(url);
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool));
    const engine = await bindings.SchemaEngine.new(
      { datamodels: files.map(({ path, content }) => [path, content]) },
      () => {},
      adapter,
    );
    const { exitCode, stdout } = await engine.diff({
      from: { tag: "schemaDatasource", files, configDir: "." },
      to: { tag: "schemaDatamodel", files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? null : stdout;
  } finally {
    await pool.end();
  }
}

const [command, name] = process.argv.slice(2);
if (command !== "check" && !(command === "write" && /^\w+$/.test(name ?? ""))) {
  throw new Error("Usage: migrations.ts check | write NAME");
}
const scratch = mkdtempSync(join(tmpdir(), "graunt-migrations-"));
const database = await launchEmbedded(scratch);
const sql = await missingSql(database.url).finally(async () => {
  await database.release();
  rmSync(scratch, { recursive: true });
});

if (sql === null) {
  console.log("The migrations match schema.prisma.");
} else if (command === "check") {
  console.error(`The migrations lack this; run \`npm run migrations:write NAME\`.\n\n${sql}`);
  process.exitCode = 1;
} else {
  const folder = new URL(`${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}_${name}/`, MIGRATIONS);
  mkdirSync(folder);
  writeFileSync(new URL("migration.sql", folder), sql);
  console.log(`Wrote ${folder.pathname}migration.sql`);
}
