import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ADMIN_KEY } from "../support/client.js";
import { graunt, scratchDirectory, serve } from "../support/command.js";
import { useServer } from "../support/server.js";

const api = useServer();
const csv = (code, year = 2000) => `population,sex,year,age,value\n${code},male,${year},0+,0.02`;

async function post(text, input, key: string | null = ADMIN_KEY) {
  const body = new FormData();
  body.set("input", JSON.stringify(input));
  body.set("file", new Blob([text]), "ölüm.csv");
  const response = await fetch(`${api.server.url}/imports`, {
    method: "POST",
    body,
    headers: key ? { authorization: `Bearer ${key}` } : {},
  });
  return { status: response.status, ...JSON.parse(await response.text()) };
}

test("an upload takes the options of importCreate, from an admin", async () => {
  const input = { files: [{ name: "ölüm.csv", measure: "RATE" }] };
  expect((await post(csv("UP"), input, null)).status).toBe(401);
  expect((await post(csv("UP"), { files: [{ name: "ölüm.csv", measure: "SOME" }] })).status).toBe(400);
  expect(await post("nothing", {})).toMatchObject({ status: 422, userErrors: [{ file: "ölüm.csv" }] });
  expect(await post(csv("UP"), input)).toMatchObject({
    status: 200,
    import: { changes: [{ code: "UP", cells: { added: 1 } }] },
  });
});

test("the command previews an import on a running server", async () => {
  const path = join(scratchDirectory(), "a.csv");
  writeFileSync(path, csv("FAR"));
  const { stdout } = await graunt(["import", path, "--measure", "rate", "--dry-run", "--server", api.server.url], {
    GRAUNT_KEY: ADMIN_KEY,
  });
  expect(stdout).toContain("FAR would be at revision 1. Cells: 1 added");
  expect(stdout).toContain("none before, 50.00 after");
});

test("the history has a file's name without its folders", async () => {
  const path = join(scratchDirectory(), "a.csv");
  writeFileSync(path, csv("NAMED"));
  await graunt(["import", path, "--measure", "rate", "--server", api.server.url], { GRAUNT_KEY: ADMIN_KEY });
  const { population } = await api.query(`{ population(code: "NAMED") { import { files { name } } } }`);
  expect(population.import.files).toEqual([{ name: "a.csv" }]);
});

test("a server killed in the middle of an import leaves nothing of it", async () => {
  const { sql, url } = api.database;
  await api.import([{ name: "a.csv", text: csv("SECOND"), measure: "RATE" }]);
  const doomed = await serve({ DATABASE_URL: url, GRAUNT_WORKERS: "1" });
  // Holding the second population's row stops the import after it has written the first.
  await sql.begin(async (holder) => {
    await holder`select from populations where code = 'SECOND' for update`;
    const files = ["FIRST", "SECOND"].map((code) => ({ name: code, text: csv(code, 2001), measure: "RATE" }));
    const cut = doomed.tryImport(files).catch(() => "cut");
    const blocked = () =>
      holder`select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))`;
    await expect.poll(blocked, { timeout: 60_000 }).toHaveLength(1);
    await doomed.signal("SIGKILL");
    expect(await cut).toBe("cut");
  });
  const again = await api.import([{ name: "a.csv", text: csv("SECOND", 2001), measure: "RATE" }]);
  expect(again.populations).toMatchObject([{ revision: 2 }]);
  expect(await sql`select from populations where code = 'FIRST'`).toHaveLength(0);
});
