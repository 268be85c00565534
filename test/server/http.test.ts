import { Readable } from "node:stream";
import { fastify } from "fastify";
import { auditServer } from "graphql-http";
import { expect, test } from "vitest";
import { compressAnswers } from "../../src/server/compression.js";
import { sendError } from "../../src/server/http-errors.js";
import { ADMIN_KEY } from "../support/client.js";
import { serverOn, useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer({ GRAUNT_CORS_ORIGINS: "https://app.example.org", GRAUNT_LOG_LEVEL: "silent" });
const get = (path, options?) => fetch(new URL(path, api.server.url), options);

test("only listed origins may call from a browser", async () => {
  const allowed = async (origin) => {
    const headers = {
      origin,
      "access-control-request-method": "POST",
      "access-control-request-headers": "authorization",
    };
    return (await get("/graphql", { method: "OPTIONS", headers })).headers.get("access-control-allow-origin");
  };
  expect(await allowed("https://app.example.org")).toBe("https://app.example.org");
  expect(await allowed("https://other.example.org")).toBeNull();
});

test("metrics count the requests, and the errors that come with status 200", async () => {
  await api.error(`{ scenario(name: "none") { name } }`);
  const metrics = await (await get("/metrics")).text();
  expect(metrics).toMatch(/^graunt_request_duration_seconds_count\{route="\/graphql",status="200"\} [1-9]/m);
  expect(metrics).toMatch(/^graunt_errors_total\{code="NOT_FOUND"\} 1$/m);
  expect(metrics).toMatch(/^graunt_database_queries_total [1-9]/m);
});

test("a browser gets GraphiQL, with every part from this server", async () => {
  const page = await (await get("/graphql", { headers: { accept: "text/html" } })).text();
  const parts = [...page.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(([, path]) => path);
  expect(parts.length).toBeGreaterThan(1);
  for (const path of parts) expect((await get(path, { method: "HEAD" })).status).toBe(200);
});

test.each(["/", "/graphql", "/scenarios/compare?to=a/b", "/no/such/page/"])(
  "%s finds its files under a proxy's path too",
  async (path) => {
    const response = await get(path, { headers: { accept: "text/html" } });
    expect(response.status).toBe(path.startsWith("/no") ? 404 : 200);
    const [, script] = /src="([^"]+)"/.exec(await response.text());
    expect(new URL(script, `https://proxy.example.org/under${path}`).pathname).toMatch(/^\/under\/assets\//);
  },
);

test("a program gets JSON for an unknown address, and no file outside the pages' folders", async () => {
  for (const path of ["/nothing", "/assets/workbench/..%2F..%2Fcli%2Fmain.js", "/assets/workbench/%00"]) {
    const response = await get(path, { headers: { "accept-encoding": "identity" } });
    expect((await response.json()).errors[0].extensions.code).toBe("NOT_FOUND");
  }
});

test("a streamed file that fails before its first byte is answered with a readable error", async () => {
  const app = fastify().setErrorHandler(sendError);
  compressAnswers(app);
  const failing = new Readable({ read: () => failing.destroy(new Error("The database has gone.")) });
  app.get("/", (_, reply) => reply.type("text/csv").send(failing));
  const response = await app.inject({ url: "/", headers: { "accept-encoding": "gzip" } });
  expect([response.statusCode, response.headers["content-encoding"]]).toEqual([500, undefined]);
  expect(response.json().errors).toHaveLength(1);
});

test("answers, cached or not, and exports are compressed for the clients that accept it", async () => {
  await api.import(syntheticCsv("SYN"));
  const table = "lifeTable(year: 2010) { columns { mx qx ax lx dx Lx Tx ex } }";
  const rates = `population(code: "SYN") { mortality(sex: MALE) { a: ${table} b: ${table} c: ${table} d: ${table} } }`;
  const paths = [`{ ${rates} }`, `{ ${rates} jobs { totalCount } }`].map((query) => `/graphql?query=${query}`);
  for (const path of [...paths, "/export/series.csv?population=SYN"]) {
    const bodies = new Set();
    for (const [accepted, sent] of [
      ["gzip, br", "gzip"],
      ["gzip;q=0", null],
      ["gzip", "gzip"],
      ["identity", null],
    ]) {
      const response = await get(path, { headers: { "accept-encoding": accepted } });
      expect([response.status, response.headers.get("content-encoding")]).toEqual([200, sent]);
      expect(response.headers.get("vary")).toContain("Accept-Encoding");
      bodies.add(await response.text());
    }
    expect(bodies.size).toBe(1);
  }
});

test("an upload that runs out of time says so, and stores nothing", async () => {
  // An upload gets ten times the limit on a query, which a setting cannot put below a second.
  const hurried = await serverOn(api.database.url, {}, { timeLimitSeconds: 0.0001 });
  const body = new FormData();
  body.append("file", new Blob([syntheticCsv("LATE")]), "late.csv");
  const headers = { authorization: `Bearer ${ADMIN_KEY}` };
  const response = await fetch(`${hurried.url}/imports`, { method: "POST", headers, body });
  expect(await response.json()).toMatchObject({ import: null, userErrors: [{ code: "TIME_LIMIT" }] });
  expect(await api.database.sql`select from populations where code = 'LATE'`).toHaveLength(0);
});

test("a body that is not JSON gets a GraphQL error", async () => {
  const response = await get("/graphql", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: "{",
  });
  expect(response.status).toBe(400);
  expect(await response.json()).toMatchObject({ errors: [{ extensions: { code: "BAD_REQUEST" } }] });
});

test.each([
  ["/graphql", { method: "POST", body: new URLSearchParams({ query: "{ a }" }) }, 415, "application/json"],
  ["/%zz", {}, 400, "not a valid url"],
])("a malformed request to %s gets an error of the same shape", async (path, options, status, hint) => {
  const response = await get(path, options);
  expect([response.status, (await response.json()).errors[0].message]).toEqual([status, expect.stringContaining(hint)]);
});

test("a failure inside shows the caller no SQL and no stack", async () => {
  await api.database.sql`alter table populations rename to hidden`;
  const error = await api.error(`{ population(code: "DK") { name } }`);
  await api.database.sql`alter table hidden rename to populations`;
  expect(error).toEqual({
    code: "INTERNAL_SERVER_ERROR",
    message: "The server failed to answer this. Its log says why.",
  });
});

test("no required test of the GraphQL over HTTP audit fails", async () => {
  const results = await auditServer({ url: `${api.server.url}/graphql` });
  expect(results.length).toBeGreaterThan(50);
  expect(results.filter((result) => result.status === "error").map((result) => result.name)).toEqual([]);
});
