import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { graunt, scratchDirectory, serve } from "../support/command.js";
import { syntheticCsv } from "../support/synthetic.js";

test("the embedded database starts, takes a command beside the server, survives kill -9, and stops on Ctrl-C", async () => {
  const environment = { GRAUNT_DATA_DIR: scratchDirectory() };
  const pidFile = join(environment.GRAUNT_DATA_DIR, "postgres", "postmaster.pid");
  const file = join(environment.GRAUNT_DATA_DIR, "data.csv");
  writeFileSync(file, syntheticCsv("SYN", 2000, 2001));

  const first = await serve(environment);
  const [, suggested] = /-d '(.*)'/.exec(first.output.stdout);
  expect((await first.query(JSON.parse(suggested).query)).population).toBeTruthy();
  expect(await graunt(["import", file], environment)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("SYN"),
  });
  expect(await first.mortality("SYN", "MALE", "years")).toEqual({ years: [2000, 2001] });
  await first.signal("SIGKILL");

  const second = await serve(environment);
  await second.import(syntheticCsv("SYN", 2002, 2002));
  await second.signal("SIGKILL");
  process.kill(Number.parseInt(readFileSync(pidFile, "utf8")), "SIGKILL");

  const third = await serve(environment);
  expect(await third.mortality("SYN", "MALE", "years")).toEqual({ years: [2000, 2001, 2002] });
  const { status, stderr } = await third.signal("SIGINT");
  expect(status).toBe(0);
  expect(existsSync(pidFile)).toBe(false);
  expect(
    stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toContainEqual(expect.objectContaining({ path: "/graphql", status: 200 }));
});
