import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { applyMigrations, migrate } from "../../src/store/migrate.js";
import { emptyDatabase } from "../support/database.js";

test("runners that start at once apply each migration once", async () => {
  const { url } = await emptyDatabase();
  const applied = await Promise.all([migrate(url), migrate(url), migrate(`${url.split("?")[0]}?schema=public`)]);
  expect(applied.flat()).toEqual(readdirSync("prisma/migrations").filter((name) => /^\d/.test(name)));
});

test("a database from a newer program, or with a changed migration, is refused", async () => {
  const { url, sql } = await emptyDatabase();
  await migrate(url);
  await sql`update _prisma_migrations set checksum = 'other'`;
  await expect(migrate(url)).rejects.toMatchObject({ code: "MIGRATION_CHANGED" });
  await sql`update _prisma_migrations set migration_name = '99990101000000_future'`;
  await expect(migrate(url)).rejects.toMatchObject({ code: "DATABASE_TOO_NEW" });
});

test("the series of the first release keep their rows in SQL, and an operator's views and grants go on working", async () => {
  const { url, sql } = await emptyDatabase();
  await sql.begin((transaction) => applyMigrations(transaction, "20261221062600_initial"));
  await sql
    .unsafe(
      `insert into populations (code, name, latest_revision) values ('A', 'A', 2);
      insert into series (population, sex, year, measure, cause, ages, end_age, values, unknown_age, modelled, digest, added_in, replaced_in)
      values ('A', 'MALE', 2000, 'DEATHS', null, '{0,5}', null, '{9,0.30000000000000004}', 1, false, 'a', 1, null),
        ('A', 'MALE', 2000, 'DEATHS', 'I21', '{0,5}', null, '{1,NULL}', 0, false, 'b', 1, 2),
        ('A', 'MALE', 2000, 'DEATHS', 'I21', '{0,5}', null, '{2,NULL}', 3, false, 'c', 2, null),
        ('A', 'MALE', 2000, 'DEATHS', 'a "b", {c}', '{0,5}', null, '{4,1e-300}', 0, false, 'c', 2, null),
        ('A', 'MALE', 2000, 'DEATHS', 'NULL', '{0}', 1, '{5}', 0, true, 'c', 2, null);
      create view mine with (security_barrier) as select cause, values from series;
      grant select on series to public`,
    )
    .simple();
  const contents = () =>
    Promise.all(
      ["series", "cells", "mine"].map((name) => sql`select to_jsonb(r) - 'id' as row from ${sql(name)} r order by 1`),
    );
  const before = await contents();
  await migrate(url);
  expect(await contents()).toEqual(before);
  expect(before.map(({ length }) => length)).toEqual([5, 9, 5]);
  expect(await sql`select reloptions from pg_class where relname = 'mine'`).toEqual([
    { reloptions: ["security_barrier=true"] },
  ]);
  expect(await sql`select distinct id from series`).toHaveLength(5);
  expect(
    await sql`select from pg_class where relname = 'series' and has_table_privilege('public', oid, 'select')`,
  ).toHaveLength(1);
});
