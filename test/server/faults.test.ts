import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { scratchDirectory, serve } from "../support/command.js";
import { emptyDatabase } from "../support/database.js";
import { eventually } from "../support/eventually.js";
import { syntheticCsv } from "../support/synthetic.js";

/** Imports one year after another until one fails, and calls `strike` once a few are in. */
async function writeUntilFailure(server, code, strike) {
  const acknowledged = [];
  for (let year = 1900; year < 2100; year++) {
    const writing = server.import(syntheticCsv(code, year, year));
    if (year === 1904) setTimeout(() => strike(), 10);
    if (!(await writing.catch(() => null))) break;
    acknowledged.push(year);
  }
  expect(acknowledged.length).toBeLessThan(200);
  return acknowledged;
}

/** The write in flight may have been stored too, but only whole. */
async function expectKept(server, code, acknowledged) {
  const { population } = await server.query(`{ population(code: "${code}") {
    revision women: mortality(sex: FEMALE) { years } men: mortality(sex: MALE) { years } } }`);
  expect(population.women.years.slice(0, acknowledged.length)).toEqual(acknowledged);
  expect(population.men.years).toEqual(population.women.years);
  expect(population.revision).toBe(population.women.years.length);
}

test("kill -9 of the server or of PostgreSQL under writes loses nothing acknowledged, and the server recovers", async () => {
  const environment = { GRAUNT_DATA_DIR: scratchDirectory(), GRAUNT_EXAMPLES: "false" };
  const first = await serve(environment);
  const beforeServerDied = await writeUntilFailure(first, "A", () => void first.signal("SIGKILL"));

  const second = await serve(environment);
  await expectKept(second, "A", beforeServerDied);
  const postmaster = Number.parseInt(
    readFileSync(join(environment.GRAUNT_DATA_DIR, "postgres", "postmaster.pid"), "utf8"),
  );
  const beforeDatabaseDied = await writeUntilFailure(second, "B", () => process.kill(postmaster, "SIGKILL"));

  await eventually(() => second.import(syntheticCsv("C", 2000, 2000)));
  await expectKept(second, "B", beforeDatabaseDied);
  expect((await fetch(`${second.url}/readyz`)).status).toBe(200);
});

test("SIGTERM lets a request in hand finish", async () => {
  const server = await serve({ DATABASE_URL: (await emptyDatabase()).url });
  const headers = { "content-type": "application/json", expect: "100-continue" };
  const request = httpRequest(`${server.url}/graphql`, { method: "POST", headers });
  request.flushHeaders();
  await once(request, "continue");

  const ended = server.signal("SIGTERM");
  await eventually(() => expect(fetch(`${server.url}/healthz`)).rejects.toThrow());
  request.end(JSON.stringify({ query: "{ populations { totalCount } }" }));
  const [response] = await once(request, "response");
  expect(JSON.parse(await text(response))).toEqual({ data: { populations: { totalCount: 0 } } });
  expect((await ended).status).toBe(0);
});

test("two servers start at once on one empty database, make one admin key, and share what is stored", async () => {
  const environment = { DATABASE_URL: (await emptyDatabase()).url, GRAUNT_ADMIN_KEY: "" };
  const [one, other] = await Promise.all([serve(environment), serve(environment)]);
  const keys = `${one.output.stdout}${other.output.stdout}`.match(/graunt_\S{32}/g);
  expect(keys).toHaveLength(1);

  const list = "{ scenarios { nodes { name } } }";
  expect((await other.query(list, {}, null)).scenarios.nodes).toEqual([]);
  await one.query(
    `mutation ($text: String) {
      importCreate(input: { files: [{ name: "a.csv", text: $text }] }) { import { id } }
      scenarioCreate(input: { name: "shared", population: "SYN", forecast: { to: 2030 } }) { scenario { name } }
    }`,
    { text: syntheticCsv("SYN") },
    keys[0],
  );
  await eventually(async () =>
    expect((await other.query(list, {}, null)).scenarios.nodes).toEqual([{ name: "shared" }]),
  );
  expect(one.output.stderr).not.toContain(keys[0]);
});
