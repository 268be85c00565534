import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readSettings, SETTING_MEANINGS } from "../../src/server/settings.js";

test("reading without a key is on for loopback, and must be switched on elsewhere", () => {
  expect(readSettings({})).toMatchObject({ host: "127.0.0.1", port: 4000, publicRead: true });
  expect(readSettings({ HOST: "0.0.0.0" }).publicRead).toBe(false);
  expect(readSettings({ HOST: "0.0.0.0", GRAUNT_PUBLIC_READ: "true" }).publicRead).toBe(true);
});

test.each([
  ["PORT", "http"],
  ["DATABASE_URL", "mysql://db"],
  ["GRAUNT_PUBLIC_READ", "perhaps"],
  ["GRAUNT_CORS_ORIGINS", "example.org"],
  ["GRAUNT_CORS_ORIGINS", "https://*.example.org"],
])("a bad %s is named", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(`${name} must`);
});

test("the limit on cost follows that on time, unless it is set", () => {
  expect(readSettings({ GRAUNT_TIME_LIMIT: "300" }).costLimit).toBe(300_000);
  expect(readSettings({ GRAUNT_TIME_LIMIT: "300", GRAUNT_COST_LIMIT: "7" }).costLimit).toBe(7);
});

test("the manual names every setting", () => {
  const manual = readFileSync("docs/operations.md", "utf8");
  expect(Object.keys(SETTING_MEANINGS).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
