import { readFileSync } from "node:fs";
import { subset } from "semver";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { SETTING_MEANINGS } from "../../src/server/settings.js";

test("every package accepts each version of Node that `engines` allows", () => {
  const { "": own, ...packages } = JSON.parse(readFileSync("package-lock.json", "utf8")).packages;
  const refusing = Object.keys(packages).filter(
    (name) => !subset(own.engines.node, packages[name].engines?.node ?? "*"),
  );
  expect(refusing).toEqual([]);
});

test("Compose passes on every setting that applies beside its own PostgreSQL", () => {
  const { environment } = parse(readFileSync("docker-compose.yml", "utf8")).services.graunt;
  const missing = Object.keys(SETTING_MEANINGS).filter((name) => !(name in environment));
  expect(missing).toEqual(["HOST", "PORT", "GRAUNT_DATA_DIR"]);
});
