import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { buildSchema, findBreakingChanges } from "graphql";
import { describe, expect, test } from "vitest";
import { restore } from "../src/services/backup.js";
import { useServer } from "./support/server.js";

// scripts/record-release.js made these folders. They are never edited.
describe.each(readdirSync("test/fixtures/releases"))("release %s", (name) => {
  const folder = `test/fixtures/releases/${name}`;
  const api = useServer({}, (databaseUrl) => restore({ databaseUrl, dataDirectory: "" }, `${folder}/store.backup`));

  test("the schema has no breaking change", () => {
    const [released, present] = [`${folder}/schema.graphql`, "schema.graphql"].map((file) =>
      buildSchema(readFileSync(file, "utf8")),
    );
    expect(findBreakingChanges(released, present)).toEqual([]);
  });

  test("its migrations are unchanged", () => {
    for (const [migration, checksum] of Object.entries(JSON.parse(readFileSync(`${folder}/migrations.json`, "utf8")))) {
      expect(
        createHash("sha256")
          .update(readFileSync(`prisma/migrations/${migration}/migration.sql`))
          .digest("hex"),
      ).toBe(checksum);
    }
  });

  test("its database opens, with the same data and scenario figures", async () => {
    // Node's versions differ in the last digits of exp and log.
    const toLastDigits = (_, value) => (typeof value === "number" ? expect.closeTo(value, 8) : value);
    const { query, data } = JSON.parse(readFileSync(`${folder}/answers.json`, "utf8"), toLastDigits);
    expect(await api.query(query)).toEqual(data);
  });

  test("a file that it stored is known for the same figures", async () => {
    const file = (name, options?) => ({
      name,
      text: readFileSync(`examples/data/turkiye-causes/${name}`, "utf8"),
      ...options,
    });
    const { warnings } = await api.import([file("all-causes.csv", { modelled: true }), file("registered-deaths.csv")]);
    expect(warnings.map(({ code }) => code)).toContain("NOTHING_CHANGED");
  });
});
