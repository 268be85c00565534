import { afterEach, expect, test, vi } from "vitest";
import { connectDirectly } from "../../src/store/direct-connection.js";
import { alternativesOf, readUrl } from "../../src/store/url.js";

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["postgresql://a%40b:p%2Fw@db:6432/c%20d", { user: "a@b", password: "p/w", host: "db", port: 6432, database: "c d" }],
  ["postgres://me:a,b@[::1]/x?schema=public&pgbouncer=true", { host: "::1", password: "a,b", startup: {} }],
  ["postgresql://me@/x?host=/run/postgresql&sslmode=require", { host: "/run/postgresql", ssl: false }],
  [
    "postgresql://db/?dbname=x&options=-c%20search_path%3Da",
    { database: "x", startup: { options: "-c search_path=a" } },
  ],
  ["postgresql://db/x?sslmode=require", { ssl: { rejectUnauthorized: false } }],
])("%s is read as psql reads it", (url, parts) => {
  expect(readUrl(url)).toMatchObject(parts);
});

test("PGSSLMODE stands in for sslmode, for both drivers, and the URL overrules it", () => {
  vi.stubEnv("PGSSLMODE", "verify-full");
  for (const [url, ssl] of [
    ["postgresql://db/x", {}],
    ["postgresql://db/x?sslmode=disable", false],
  ]) {
    expect([readUrl(url).ssl, connectDirectly(url).options.ssl]).toEqual([ssl, ssl]);
  }
});

test("sslmode=prefer tries TLS first", () => {
  const modes = alternativesOf("postgresql://db/x?sslmode=prefer").map((url) => url.split("=")[1]);
  expect(modes).toEqual(["require", "disable"]);
});

test.each([
  ["postgresql://db/x?sslmode=yes", "must be one of"],
  ["postgresql://me:pw@one:5432,other:5432/x", "one host"],
])("%s is refused", (url, reason) => {
  expect(() => readUrl(url)).toThrow(reason);
});
