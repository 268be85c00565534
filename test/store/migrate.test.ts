import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { migrate } from "../../src/store/migrate.js";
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
