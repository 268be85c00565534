import { expect, test } from "vitest";
import { useServer } from "../support/server.js";

const api = useServer({ GRAUNT_PUBLIC_READ: "false" });
const get = (path, headers = {}) => fetch(`${api.server.url}${path}`, { headers });

test.each(["/", "/models", "/scenarios/compare?scenario=a"])(
  "%s needs no key, and may run or load nothing but its own files",
  async (path) => {
    const { status, headers } = await get(path);
    const policy = headers.get("content-security-policy");
    expect([status, headers.get("cache-control")]).toEqual([200, "no-cache"]);
    expect(policy?.split("; ")).toEqual(
      expect.arrayContaining(["default-src 'none'", "script-src 'self'", "style-src 'self'"]),
    );
    expect(policy).not.toContain("unsafe");
  },
);

test.each(["br", "gzip"])("the workbench's script comes compressed by %s, to be kept for good", async (encoding) => {
  const [script] = /\/assets\/[^"]+\.js/.exec(await (await get("/")).text()) ?? [];
  const { headers } = await get(script, { "accept-encoding": encoding });
  expect(headers.get("content-encoding")).toBe(encoding);
  expect(headers.get("content-type")).toContain("javascript");
  expect(headers.get("cache-control")).toContain("immutable");
});

test("GraphiQL's page runs only its own scripts, and caches keep it apart from the API's answers", async () => {
  const { headers } = await get("/graphql", { accept: "text/html" });
  expect(headers.get("content-security-policy")).toContain("script-src 'self';");
  expect(headers.get("vary")).toContain("Accept,");
});

test("an address outside the workbench's sections is not found", async () => {
  expect((await get("/nothing")).status).toBe(404);
  expect((await get("/assets/workbench/nothing.js")).status).toBe(404);
});
