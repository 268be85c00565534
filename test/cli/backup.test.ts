import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { backUp, restore as restoreHere } from "../../src/services/backup.js";
import { graunt, scratchDirectory } from "../support/command.js";
import { emptyDatabase } from "../support/database.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();

async function contentsOf({ sql }) {
  const tables = await sql`select tablename from pg_tables where schemaname = 'public'
    and tablename not in ('cached_results', '_prisma_migrations') order by 1`;
  const contents = {};
  for (const { tablename } of tables)
    contents[tablename] = [...(await sql`select t::text as row from ${sql(tablename)} t order by 1`)];
  return contents;
}

test("a backup restores every row into a new database; a damaged one, or a used database, is refused", async () => {
  await api.import(syntheticCsv("SYN"), { source: "line one\n\\.\n\tİ" });
  await api.query(
    `mutation { scenarioCreate(input: { name: "kept", population: "SYN", forecast: { to: 2030 } }) { scenario { name } } }`,
  );
  const [file, cut] = ["whole", "cut"].map((name) => join(scratchDirectory(), name));
  const target = await emptyDatabase();
  const restore = (path) => graunt(["restore", path], { DATABASE_URL: target.url });
  expect(await graunt(["backup", file], { DATABASE_URL: api.database.url })).toMatchObject({ status: 0, stderr: "" });

  writeFileSync(cut, readFileSync(file).subarray(0, -3000));
  expect(await restore(cut)).toMatchObject({ status: 1, stderr: expect.stringContaining("not a whole backup") });
  expect(await contentsOf(target)).toEqual({});

  expect(await restore(file)).toMatchObject({ status: 0, stderr: "" });
  expect(await contentsOf(target)).toEqual(await contentsOf(api.database));
  expect(await restore(file)).toMatchObject({ status: 1, stderr: expect.stringContaining("in use by Graunt") });

  await api.restart({ DATABASE_URL: target.url });
  expect((await api.import(syntheticCsv("SYN", 2020, 2020))).populations).toMatchObject([{ revision: 2 }]);
  await api.restart();
});

test("a flipped bit is found before any database is made, and a row that does not fit restores nothing", async () => {
  const [file, dataDirectory] = [join(scratchDirectory(), "backup"), scratchDirectory()];
  await backUp({ databaseUrl: api.database.url, dataDirectory }, file);
  const whole = readFileSync(file);
  for (const share of [0.01, 0.1, 0.5, 0.9, 0.9999]) {
    writeFileSync(
      file,
      whole.map((byte, i) => (i === Math.floor(share * whole.length) ? byte ^ 4 : byte)),
    );
    await expect(restoreHere({ dataDirectory }, file)).rejects.toMatchObject({ code: "INVALID_BACKUP" });
  }
  expect(readdirSync(dataDirectory)).toEqual([]);

  const target = await emptyDatabase();
  writeFileSync(
    file,
    gzipSync(
      gunzipSync(whole)
        .toString()
        .replace("\n", `\n${"no row\n".repeat(50_000)}`),
    ),
  );
  await expect(restoreHere({ databaseUrl: target.url }, file)).rejects.toMatchObject({ code: "INVALID_BACKUP" });
  expect(await contentsOf(target)).toEqual({});
});

test("a backup of a place that holds no store is refused, and makes nothing", async () => {
  const [directory, empty] = [scratchDirectory(), await emptyDatabase()];
  for (const environment of [{ GRAUNT_DATA_DIR: join(directory, "mistyped") }, { DATABASE_URL: empty.url }]) {
    const result = await graunt(["backup", join(directory, "file")], environment);
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`Check ${Object.keys(environment)[0]}`),
    });
  }
  expect(readdirSync(directory)).toEqual([]);
  expect(await contentsOf(empty)).toEqual({});
});
