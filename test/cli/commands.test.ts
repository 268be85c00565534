import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { freePort } from "../../src/store/embedded/launcher.js";
import { graunt, scratchDirectory } from "../support/command.js";
import { useServer } from "../support/server.js";

const api = useServer();
const run = (...args) => graunt(args, { DATABASE_URL: api.database.url });

test("import reports a bad file by name and line, and fails", async () => {
  const file = join(scratchDirectory(), "bad.csv");
  writeFileSync(file, "population,sex,year,age,mx\nX,male,2000,0,0.1\nX,male,2000,1+,many\n");
  expect(await run("import", file)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^bad\.csv:3: /m) });
});

test("a key made by the command works on the running server until it is revoked", async () => {
  const secret = (await run("keys", "create", "Ada", "--role", "analyst")).stdout.trim();
  expect((await api.query("{ viewer { role } }", {}, secret)).viewer.role).toBe("ANALYST");
  const [id] = (await run("keys", "list")).stdout.split("\t");
  await run("keys", "revoke", id);
  expect((await api.request("{ viewer { role } }", {}, secret)).status).toBe(401);
});

test("a port in use is named", async () => {
  const result = await graunt(["serve"], { DATABASE_URL: api.database.url, PORT: new URL(api.server.url).port });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("it is in use") });
});

test("a database that does not answer is named without its password", async () => {
  const { status, stderr } = await graunt(["serve"], {
    DATABASE_URL: `postgresql://me:hunter2@127.0.0.1:${await freePort()}/x`,
  });
  expect(status).toBe(1);
  expect(stderr).toContain("Check DATABASE_URL");
  expect(stderr).not.toContain("hunter2");
});

test("a data directory that cannot be made is named, without a stack", async () => {
  const file = join(scratchDirectory(), "file");
  writeFileSync(file, "");
  const { status, stderr } = await graunt(["serve"], { GRAUNT_DATA_DIR: file });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^The database in .* Check GRAUNT_DATA_DIR\.\n$/)]);
});
