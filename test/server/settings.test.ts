import { expect, test } from "vitest";
import { readSettings } from "../../src/server/settings.js";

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
])("a bad %s is named", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(`${name} must`);
});
