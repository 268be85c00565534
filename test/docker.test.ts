import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";

// What can be checked without a Docker engine.
const dockerfile = readFileSync("Dockerfile", "utf8");
const { services } = parse(readFileSync("docker-compose.yml", "utf8"));

test("the image holds all that the package does, and does not run as root", () => {
  for (const path of JSON.parse(readFileSync("package.json", "utf8")).files)
    expect(dockerfile).toContain(`/app/${path} `);
  expect(dockerfile).toMatch(/^USER node$/m);
});

test("every secret comes from outside, with no default", () => {
  const secrets = Object.values(services)
    .flatMap((service) => Object.entries(service.environment))
    .filter(([name]) => /PASSWORD|KEY/.test(name));
  expect(secrets).toHaveLength(3);
  for (const [, value] of secrets) expect(value).toMatch(/^\$\{\w+(:\?.+|:-)\}$/);
});
