import { describe, expect, test } from "vitest";
import { ADMIN_KEY } from "../support/client.js";
import { useServer } from "../support/server.js";

const VIEWER = "{ viewer { name role } }";

describe("with the defaults of a loopback host", () => {
  const api = useServer();
  const newKey = async (role) =>
    (await api.query(`mutation { keyCreate(input: { name: "someone", role: ${role} }) { secret key { id } } }`))
      .keyCreate;

  test("reading needs no key", async () => {
    expect(await api.query(VIEWER, {}, null)).toEqual({ viewer: { name: null, role: "READER" } });
  });

  test.each([
    ["importCreate(input: { files: [] })", "ADMIN", ["READER", "ANALYST"]],
    [`keyCreate(input: { name: "", role: ADMIN })`, "ADMIN", ["READER", "ANALYST"]],
    [`keyRevoke(id: "0")`, "ADMIN", ["READER", "ANALYST"]],
    [`scenarioCreate(input: { name: "", population: "" })`, "ANALYST", ["READER"]],
    [`scenarioRefresh(name: "")`, "ANALYST", ["READER"]],
  ])("%s needs the role %s", async (call, role, lower) => {
    const mutation = `mutation { result: ${call} { userErrors { code } } }`;
    expect((await api.error(mutation, {}, null)).code).toBe("UNAUTHENTICATED");
    for (const each of lower)
      expect((await api.error(mutation, {}, (await newKey(each)).secret)).code).toBe("FORBIDDEN");
    expect((await api.query(mutation, {}, (await newKey(role)).secret)).result.userErrors).toHaveLength(1);
  });

  test("a key is stored only as a hash, and stops working when revoked", async () => {
    const { secret, key } = await newKey("ANALYST");
    expect(JSON.stringify(await api.database.sql`select * from api_keys`)).not.toContain(secret);
    expect((await api.query(VIEWER, {}, secret)).viewer).toEqual({ name: "someone", role: "ANALYST" });
    expect((await api.error("{ keys { id } }", {}, secret)).code).toBe("FORBIDDEN");
    await api.query(`mutation { keyRevoke(id: ${key.id}) { key { revokedAt } } }`);
    expect((await api.request(VIEWER, {}, secret)).status).toBe(401);
  });
});

describe("with wrong keys", () => {
  const api = useServer({ GRAUNT_RATE_LIMIT: "5", GRAUNT_PROXIES: "1" });
  const statusOf = async (key, address, path = "/metrics") => {
    const headers = { "x-forwarded-for": address, ...(key && { authorization: `Bearer ${key}` }) };
    return (await fetch(api.server.url + path, { headers })).status;
  };

  test("an address that has guessed too often learns nothing more, and others are not held up", async () => {
    const { keyCreate } = await api.query('mutation { keyCreate(input: { name: "Ada", role: READER }) { secret } }');
    expect(await statusOf(keyCreate.secret, "guesser")).toBe(200);
    for (let i = 0; i < 5; i++) expect(await statusOf(`guess${i}`, "guesser")).toBe(401);
    for (const key of ["guess", ADMIN_KEY]) expect(await statusOf(key, "guesser", "/graphql")).toBe(429);

    api.server.services.changes.noteChange();
    for (const key of [keyCreate.secret, null]) expect(await statusOf(key, "guesser")).toBe(200);
    expect([await statusOf("guess", "other"), await statusOf(ADMIN_KEY, "other")]).toEqual([401, 200]);
  });
});

describe("without public reading or a configured key", () => {
  const api = useServer({ GRAUNT_PUBLIC_READ: "false", GRAUNT_ADMIN_KEY: "" });

  test("the first start makes an admin key, which later starts accept and do not show", async () => {
    const { newAdminKey } = api.server;
    await api.restart();
    expect(api.server.newAdminKey).toBeNull();
    expect((await api.query(VIEWER, {}, newAdminKey)).viewer.role).toBe("ADMIN");
  });

  test("reading needs a key, but the health checks do not", async () => {
    expect(await api.request(VIEWER, {}, null)).toMatchObject({
      status: 401,
      errors: [{ extensions: { code: "UNAUTHENTICATED" } }],
    });
    for (const path of ["/healthz", "/readyz"]) expect((await fetch(api.server.url + path)).status).toBe(200);
  });
});
