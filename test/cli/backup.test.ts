import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { graunt, scratchDirectory } from "../support/command.js";
import { scratchDatabase } from "../support/database.js";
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
  const target = await scratchDatabase();
  onTestFinished(() => target.drop());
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

test("a backup of a place that holds no store is refused, and makes nothing", async () => {
  const [directory, empty] = [scratchDirectory(), await scratchDatabase()];
  onTestFinished(() => empty.drop());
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
