import { execFile, spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { useServer } from "./support/server.js";

const api = useServer({ GRAUNT_EXAMPLES: "true" });
const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, env: { ...process.env, GRAUNT_URL: api.server.url } })).stdout;
const tool = (name) => resolve("node_modules/.bin", name);

test("the Apollo Client example generates its types, passes the type checker and prints the forecast", async () => {
  const folder = "examples/clients/apollo";
  await run(".", process.execPath, "scripts/generate-types.js", "example");
  await run(folder, tool("tsc"));
  const { forecast } = await api.mortality("DK", "FEMALE", "forecast(spec: { to: 2050 }) { lifeExpectancy { value } }");
  expect(await run(folder, tool("tsx"), "main.ts")).toContain(
    `2050 ${forecast.lifeExpectancy.at(-1).value.toFixed(2)}`,
  );
});

test.skipIf(spawnSync("python3", ["--version"]).error)("the Python example prints the life table", async () => {
  const { lifeTable } = await api.mortality("DK", "FEMALE", "lifeTable(year: 2012) { lifeExpectancy }");
  const [header, first] = (await run("examples/clients", "python3", "life_table.py")).split("\r\n");
  expect(header).toBe("age,qx,lx,ex");
  expect(Number(first.split(",")[3])).toBe(lifeTable.lifeExpectancy);
});
