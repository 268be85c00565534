import { beforeAll, expect, test } from "vitest";
import { eventually } from "../support/eventually.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer({ GRAUNT_LOG_LEVEL: "silent", GRAUNT_COST_LIMIT: "1000000000" });
const workers = () => api.server.services.workers;
const of = (selection) => `{ population(code: "SYN") { mortality(sex: MALE) { ${selection} } } }`;
const bootstrap = (seed) => `s${seed}: forecast(spec: {
  to: 2200, seed: ${seed}, paths: 20000, models: [{ family: LEE_CARTER }], bootstrap: { replicates: 5000 }
}) { lifeExpectancy { interval { lower } } }`;
/** Many minutes of work. */
const LONG = of(Array.from({ length: 100 }, (_, seed) => bootstrap(seed)).join(" "));
const stillAnswers = (age) => api.query(of(`lifeExpectancy(age: ${age}) { value }`));
beforeAll(() => api.import(syntheticCsv("SYN")));

test("work stops when its client has gone", async () => {
  const client = new AbortController();
  const options = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ query: LONG }),
  };
  const response = fetch(`${api.server.url}/graphql`, { ...options, signal: client.signal });
  await eventually(() => expect(workers().counts.waiting).toBeGreaterThan(100));
  await stillAnswers(1);
  client.abort();
  await expect(response).rejects.toThrow();
  await eventually(() => expect(workers().counts).toEqual({ busy: 0, waiting: 0 }));
});

test("a crashed worker fails one request, and the next is answered", async () => {
  const response = api.request(of(bootstrap(1000)));
  await eventually(() => expect(workers().counts.waiting).toBeGreaterThan(0));
  await workers().pool.threads[0].terminate();
  expect((await response).errors[0].extensions.code).toBe("INTERNAL_SERVER_ERROR");
  await stillAnswers(2);
});

test("a request that runs out of time gets one error, which names the limit", async () => {
  await api.restart({ GRAUNT_TIME_LIMIT: "1" });
  expect((await api.request(LONG)).errors).toMatchObject([
    { message: expect.stringContaining("limit of 1 s"), extensions: { code: "TIME_LIMIT" } },
  ]);
});

test("an export has the same time limit, and its work stops", async () => {
  const forecast = {
    to: 2200,
    paths: 20_000,
    models: Array(10).fill({ family: "LEE_CARTER" }),
    bootstrap: { replicates: 500 },
  };
  const parameters = new URLSearchParams({ population: "SYN", sex: "male", forecast: JSON.stringify(forecast) });
  const response = await fetch(`${api.server.url}/export/forecast.csv?${parameters}`);
  expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([504, "TIME_LIMIT"]);
  await eventually(() => expect(workers().counts).toEqual({ busy: 0, waiting: 0 }));
});

test("a query that waits for the database has the same time limit", async () => {
  await api.database.sql.begin(async (sql) => {
    await sql`lock table populations`;
    expect((await api.error("{ populations { totalCount } }")).code).toBe("TIME_LIMIT");
  });
});

test("a request that would cost too much is refused by name", async () => {
  await api.restart({ GRAUNT_COST_LIMIT: "" });
  expect((await api.request(LONG)).errors).toMatchObject([
    { message: expect.stringContaining("60000"), extensions: { code: "TOO_COSTLY" } },
  ]);
  await stillAnswers(3);
});

test("a mutation that meets a limit says which writes were stored and which were not", async () => {
  await api.restart({ GRAUNT_COST_LIMIT: "1" });
  const create = (name, more = "") => `${name}: scenarioCreate(input: { name: "${name}", population: "SYN" ${more} }) {
    scenario { name } userErrors { code } }`;
  const refused = { scenario: null, userErrors: [{ code: "TOO_COSTLY" }] };
  expect(
    await api.query(`mutation { ${create("a")} ${create("b", "forecast: { to: 2030 }")} ${create("c")} }`),
  ).toEqual({
    a: { scenario: { name: "a" }, userErrors: [] },
    b: refused,
    c: refused,
  });
  expect((await api.query("{ scenarios { totalCount } }")).scenarios.totalCount).toBe(1);
});
