import { describe, expect, test } from "vitest";
import { runnerOf } from "../../src/services/jobs/runner.js";
import { serve } from "../support/command.js";
import { emptyDatabase } from "../support/database.js";
import { eventually } from "../support/eventually.js";
import { scenariosOf } from "../support/scenarios.js";
import { serverOn, useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const JOB = "id status done total attempts error { code } refreshed { name version stale } notRefreshed { name code }";
const PAYLOAD = `{ job { ${JOB} } userErrors { code field } }`;

const queue = async (api, input, key?) =>
  (await api.query(`mutation ($input: JobInput!) { jobCreate(input: $input) ${PAYLOAD} }`, { input }, key)).jobCreate;
const cancel = async (api, id, key?) =>
  (await api.query(`mutation { jobCancel(id: ${id}) ${PAYLOAD} }`, {}, key)).jobCancel;
const until = (api, id, state, selection = JOB) =>
  eventually(async () => {
    const { job } = await api.query(`{ job(id: ${id}) { ${selection} } }`);
    expect(job).toMatchObject(state);
    return job;
  });
const secondVersions = (names) => names.map((name) => ({ name, version: 2, stale: false }));

/** Three stale scenarios of a new population. */
async function staleScenarios(api, population) {
  const names = ["a", "b", "c"].map((letter) => `${population} ${letter}`);
  await api.import(syntheticCsv(population, 2000, 2015));
  for (const name of names) await scenariosOf(api).create({ name, population, forecast: { to: 2030 } });
  await api.import(syntheticCsv(population, 2016, 2019));
  return names;
}

/** Holds a scenario's row, so that a refresh stops at it until the returned function is called. */
async function block(sql, name) {
  const connection = await sql.reserve();
  await connection`begin`;
  await connection`select from scenarios where name = ${name} for update`;
  const release = async () => {
    await connection`rollback`;
    connection.release();
  };
  const reached = () =>
    eventually(async () => {
      const waiting = await sql`select from pg_stat_activity
        where datname = current_database() and wait_event_type = 'Lock' and query like '%"scenarios"%'`;
      expect(waiting).toHaveLength(1);
    });
  return { release, reached };
}

describe("on one server", () => {
  const api = useServer();
  const scenarios = scenariosOf(api);
  const keyOf = async (name) =>
    (await api.query(`mutation { keyCreate(input: { name: "${name}", role: ANALYST }) { secret } }`)).keyCreate.secret;

  test("a refresh gives each stale scenario one new version, and names those that the data cannot bear", async () => {
    const names = await staleScenarios(api, "MANY");
    await scenarios.archive(names[2]);
    await scenarios.copy({ from: { name: names[0] }, name: "overtaken", changes: { forecast: { to: 2018 } } });
    await scenarios.create({ name: "fresh", population: "MANY" });
    const { job } = await queue(api, { refreshScenarios: { populations: ["MANY"] } });
    expect(await until(api, job.id, { status: "SUCCEEDED" })).toMatchObject({
      done: 3,
      total: 3,
      attempts: 1,
      refreshed: secondVersions(names.slice(0, 2)),
      notRefreshed: [{ name: "overtaken", code: "INVALID_INPUT" }],
    });
    expect((await cancel(api, job.id)).userErrors).toEqual([{ code: "JOB_FINISHED", field: ["id"] }]);
  });

  test("a cancelled job stores nothing more, and only the key that queued it or an admin may cancel it", async () => {
    const names = await staleScenarios(api, "STOP");
    const [author, other] = [await keyOf("namesake"), await keyOf("namesake")];
    // The job waits here as it looks for its first fit.
    const lock = await api.database.sql.reserve();
    await lock`begin`;
    await lock`lock table cached_results`;
    const { job } = await queue(api, { refreshScenarios: { names } }, author);
    await until(api, job.id, { status: "RUNNING" }, "status");
    expect((await cancel(api, job.id, other)).userErrors).toEqual([{ code: "FORBIDDEN", field: ["id"] }]);
    expect((await cancel(api, job.id, author)).job.status).toBe("CANCELLED");
    await lock`rollback`;
    lock.release();
    const later = await queue(api, { refreshScenarios: { names } });
    await until(api, later.job.id, { status: "SUCCEEDED", refreshed: secondVersions(names) });
    await until(api, job.id, { status: "CANCELLED", refreshed: [] });
  });

  test("a server that is stopped hands its job back, which counts as no failure", async () => {
    const names = await staleScenarios(api, "HAND");
    const { release, reached } = await block(api.database.sql, names[0]);
    const { job } = await queue(api, { refreshScenarios: { names } });
    await reached();
    await Promise.all([runnerOf(api.server.services).stop(), release()]);
    const stored = await api.database.sql`
      select status, retry_count from jobs join pgboss.job m on m.id = message_id where jobs.id = ${job.id}`;
    expect([...stored]).toEqual([{ status: "QUEUED", retry_count: 0 }]);
    await api.restart();
    await until(api, job.id, { status: "SUCCEEDED", attempts: 2, refreshed: secondVersions(names) });
  });

  test("a back-test and a bootstrap give as jobs what they give in a request, with their progress", async () => {
    await api.import(syntheticCsv("LONG"));
    const spec = { methods: [{ models: [{ family: "LEE_CARTER" }] }], origins: [2012, 2014], horizon: 3, paths: 100 };
    const forecast = { to: 2022, models: spec.methods[0].models, bootstrap: { replicates: 150 }, paths: 300 };
    const backtest = "origins results { label overall { lifeExpectancy { mae } coverage } }";
    const { population } = await api.query(
      `query ($spec: BacktestSpec!, $forecast: ForecastSpec!) { population(code: "LONG") { mortality(sex: MALE) {
        backtest(spec: $spec) { ${backtest} }
        forecast(spec: $forecast) { bootstrap { replicates }
          intervals: deathRate(age: 80) { year value interval(level: 0.8) { lower upper } } } } } }`,
      { spec, forecast },
    );

    const tested = await queue(api, { backtest: { population: "LONG", sex: "MALE", spec } });
    const definition = { population: "LONG", forecast };
    const refitted = await queue(api, {
      intervals: { of: { definition }, sex: "MALE", quantity: { deathRate: { age: 80 } }, level: 0.8 },
    });
    const series = "bootstrap { replicates } intervals { year value interval { lower upper } }";
    const results = [
      await until(api, tested.job.id, { status: "SUCCEEDED", done: 2, total: 2 }, `${JOB} backtest { ${backtest} }`),
      await until(api, refitted.job.id, { status: "SUCCEEDED" }, `${JOB} ${series}`),
    ];
    expect(results[1].total).toBeGreaterThan(1);
    expect(results[1].done).toBe(results[1].total);
    expect(results).toMatchObject([{ backtest: population.mortality.backtest }, population.mortality.forecast]);
  });

  test("a fault that shows only as a job runs fails it at once, with its field", async () => {
    await api.import(syntheticCsv("FAULT"));
    const { job } = await queue(api, { backtest: { population: "FAULT", sex: "MALE", spec: { methods: [] } } });
    const error = { code: "INVALID_INPUT", field: ["input", "backtest", "spec", "methods"] };
    await until(api, job.id, { status: "FAILED", attempts: 1, error }, "status attempts error { code field }");
  });

  test("a job that cannot run is refused at its field", async () => {
    expect((await queue(api, { refreshScenarios: { names: ["nobody"] } })).userErrors).toEqual([
      { code: "NOT_FOUND", field: ["input", "refreshScenarios", "names", "0"] },
    ]);
    const backtest = {
      population: "any",
      sex: "MALE",
      spec: { methods: [{ models: [{ family: "LI_LEE", group: ["\0"] }] }] },
    };
    expect((await queue(api, { backtest })).userErrors[0].field.join(".")).toBe(
      "input.backtest.spec.methods.0.models.0.group.0",
    );
    expect((await api.error(`{ job(id: "1e3") { id } }`)).code).toBe("NOT_FOUND");
  });

  test("a job whose server crashes for the third time fails", async () => {
    const [{ id }] = await api.database.sql`
      with message as (
        insert into pgboss.job (name, state, retry_limit, retry_count, started_on)
        values ('graunt_jobs', 'active', 2, 2, now() - interval '1 hour') returning id)
      insert into jobs (message_id, kind, input, author, status, attempts)
      select id, 'REFRESH_SCENARIOS', '{}', 'someone', 'RUNNING', 3 from message returning id`;
    runnerOf(api.server.services).wake();
    await until(api, id, { status: "FAILED", error: { code: "JOB_CRASHED" } });
    const { jobs } = await api.query("{ jobs(status: FAILED, first: 1) { nodes { id } } }");
    expect(jobs).toEqual({ nodes: [{ id: `${id}` }] });
  });

  test("an unforeseen error is tried three times", async () => {
    const { sql } = api.database;
    await api.restart({ GRAUNT_LOG_LEVEL: "silent" });
    const [{ id }] = await sql`
      insert into jobs (message_id, kind, input, author)
      values (gen_random_uuid(), 'BACKTEST', 'null', 'someone') returning id`;
    await eventually(async () => {
      // As if the pauses between tries had passed.
      await sql`update pgboss.job set start_after = now()`;
      runnerOf(api.server.services).wake();
      const { job } = await api.query(`{ job(id: ${id}) { ${JOB} } }`);
      expect(job).toMatchObject({ status: "FAILED", attempts: 3, error: { code: "INTERNAL_SERVER_ERROR" } });
    });
  });

  test("a job keeps itself alive for as long as it runs, and is pruned 30 days after, without its versions", async () => {
    const { sql } = api.database;
    const names = await staleScenarios(api, "OLD");
    const { release, reached } = await block(sql, names[0]);
    const { job } = await queue(api, { refreshScenarios: { names } });
    await reached();
    const [{ now }] = await sql`select now()`;
    await eventually(async () => expect(await sql`select from pgboss.job where started_on > ${now}`).toHaveLength(1));
    await release();
    await until(api, job.id, { status: "SUCCEEDED", attempts: 1 });

    await sql`update jobs set finished_at = now() - interval '1 day' * (case when id = ${job.id} then 31 else 29 end)`;
    const count = async () => (await api.query("{ jobs { totalCount } }")).jobs.totalCount;
    const before = await count();
    await api.restart({ GRAUNT_JOB_DAYS: undefined });
    await eventually(async () => expect(await count()).toBe(before - 1));
    expect((await api.error(`{ job(id: ${job.id}) { id } }`)).code).toBe("NOT_FOUND");
    expect((await api.query(`{ scenario(name: "${names[0]}") { version } }`)).scenario.version).toBe(2);
  });

  test("after all connections are lost, a waiting job that has no message still runs", async () => {
    await api.database.sql`select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and application_name <> 'postgres.js'`;
    const [{ id }] = await api.database.sql`
      insert into jobs (message_id, kind, input, author)
      values (gen_random_uuid(), 'REFRESH_SCENARIOS', '{"names": []}', 'someone') returning id`;
    await until(api, id, { status: "SUCCEEDED", total: 0 });
  });
});

test("a job killed half way is finished after a restart, with one result", async () => {
  const database = await emptyDatabase();
  const first = await serve({ DATABASE_URL: database.url });
  const names = await staleScenarios(first, "KILL");
  const { release, reached } = await block(database.sql, names[1]);
  const { job } = await queue(first, { refreshScenarios: {} });
  await reached();
  await until(first, job.id, { status: "RUNNING", refreshed: secondVersions([names[0]]) });
  await first.signal("SIGKILL");
  await release();
  // As if its server had been silent for long, and the pause before the next try had passed.
  await database.sql`update pgboss.job set started_on = now() - interval '1 hour', retry_delay = 0`;

  const second = await serverOn(database.url);
  expect(await until(second, job.id, { status: "SUCCEEDED" })).toMatchObject({
    attempts: 2,
    done: 3,
    total: 3,
    refreshed: secondVersions(names),
  });
  expect(await database.sql`select from scenario_versions`).toHaveLength(6);
});

test("servers that start at once on an empty database share the queue, and each job runs once", async () => {
  const { url } = await emptyDatabase();
  const clients = await Promise.all([1, 2, 3].map(() => serverOn(url)));

  const names = await staleScenarios(clients[0], "SHARED");
  const payloads = await Promise.all(clients.map((client) => queue(client, { refreshScenarios: {} })));
  const jobs = await Promise.all(payloads.map(({ job }) => until(clients[0], job.id, { status: "SUCCEEDED" })));
  expect(jobs.map((job) => job.attempts)).toEqual([1, 1, 1]);
  const versions = jobs.flatMap((job) => job.refreshed).toSorted((a, b) => a.name.localeCompare(b.name));
  expect(versions).toEqual(secondVersions(names));
});
