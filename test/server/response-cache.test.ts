import { createHash } from "node:crypto";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Interruption } from "../../src/common/interruption.js";
import { eventually } from "../support/eventually.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer({ GRAUNT_LOG_LEVEL: "silent" });
const NAME = `{ population(code: "SYN") { name mortality(sex: MALE) { years } } }`;
const get = (parameters, headers = {}) =>
  fetch(`${api.server.url}/graphql?${new URLSearchParams(parameters).toString()}`, { headers });
const name = async () => (await api.query(NAME)).population.name;
beforeAll(() => api.import(syntheticCsv("SYN", 2000, 2001)));

const hits = async () => /outcome="hit"\} (\d+)/.exec(await (await fetch(`${api.server.url}/metrics`)).text())[1];

/** Waits until the query is answered from the response cache. */
const cached = (query) =>
  eventually(async () => {
    const before = await hits();
    await api.query(query);
    expect(await hits()).not.toBe(before);
  });

test("a write is seen at once on the server that took it", async () => {
  await cached(NAME);
  await api.import(syntheticCsv("SYN", 2002, 2002));
  expect((await api.query(NAME)).population.mortality.years).toContain(2002);
});

test("a write by any other process is heard of", async () => {
  await cached(NAME);
  await api.database.sql`update populations set name = 'Elsewhere'`;
  await eventually(async () => expect(await name()).toBe("Elsewhere"));
});

test("a server that hears nothing stops using its cache", async () => {
  await cached(NAME);
  const { changes } = api.server.services;
  for (const method of ["noteChange", "sendHeartbeat"]) vi.spyOn(changes, method).mockReturnValue(undefined);
  onTestFinished(() => void vi.restoreAllMocks());
  await api.database.sql`update populations set name = 'Unheard'`;
  await eventually(async () => expect(await name()).toBe("Unheard"));
});

test("a write made while the connections were cut is not missed, and caching resumes", async () => {
  await cached(NAME);
  await api.database.sql.begin(async (sql) => {
    await sql`select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and query ilike 'listen%'`;
    await sql`update populations set name = 'Cut off'`;
  });
  await eventually(async () => expect(await name()).toBe("Cut off"));
  await cached(NAME);
});

test("what an admin was told is not told to a reader", async () => {
  await cached("{ keys { id } }");
  expect((await api.error("{ keys { id } }", {}, null)).code).toBe("UNAUTHENTICATED");
});

test("what one key was told of itself is not told to another of its role", async () => {
  const secrets = {};
  for (const owner of ["Ada", "Bob"]) {
    const create = `mutation { keyCreate(input: { name: "${owner}", role: ANALYST }) { secret } }`;
    secrets[owner] = (await api.query(create)).keyCreate.secret;
  }
  await cached(NAME);
  for (const [owner, secret] of Object.entries(secrets))
    expect((await api.query("{ viewer { name } }", {}, secret)).viewer.name).toBe(owner);
});

test("a job's progress, which announces no change, is never answered from the cache", async () => {
  const [{ id }] = await api.database.sql`insert into jobs (message_id, kind, input, author, status)
    values (gen_random_uuid(), 'BACKTEST', '{}', 'someone', 'RUNNING') returning id`;
  await cached(NAME);
  for (const done of [1, 2]) {
    await api.database.sql`update jobs set done = ${done}`;
    expect((await api.query(`{ job(id: ${id}) { done } }`)).job.done).toBe(done);
  }
});

test("a busy moment gives an error that is not kept, and never an answer that lacks a warning", async () => {
  await api.import(syntheticCsv("BUSY"));
  const query = `{ population(code: "BUSY") { mortality(sex: MALE) {
    forecast(spec: { to: 2030, models: [{ family: LEE_CARTER }] }) { origin warnings { code } } } } }`;
  await api.query(query.replace("warnings { code }", ""));
  await cached(NAME);
  vi.spyOn(api.server.services.workers, "run").mockRejectedValueOnce(new Interruption("BUSY", "Too many."));
  onTestFinished(() => void vi.restoreAllMocks());
  expect((await api.error(query)).code).toBe("BUSY");
  expect((await api.request(query)).errors).toBeUndefined();
});

test("a persisted query works over GET, and its ETag holds until the data changes", async () => {
  const sha256Hash = createHash("sha256").update(NAME).digest("hex");
  const extensions = JSON.stringify({ persistedQuery: { version: 1, sha256Hash } });
  expect(await (await get({ extensions })).text()).toContain("PERSISTED_QUERY_NOT_FOUND");
  await get({ extensions, query: NAME });
  const headers = { "if-none-match": (await get({ extensions })).headers.get("etag") };
  expect((await get({ extensions }, headers)).status).toBe(304);
  await api.import(syntheticCsv("SYN", 2003, 2003));
  expect(await (await get({ extensions }, headers)).text()).toContain("2003");
});

test("every table but the cache announces its changes", async () => {
  const silent = await api.database.sql`
    select tablename from pg_tables where schemaname = 'public' and not exists (
      select from pg_trigger where tgname = 'announce_change' and tgrelid = quote_ident(tablename)::regclass) order by 1`;
  expect(new Set(silent.map((row) => row.tablename))).toEqual(new Set(["_prisma_migrations", "cached_results"]));
});
