import { createRequire } from "node:module";
import { defineConfig } from "vitest/config";

/** In CI a skipped test is a check that did not happen. */
const failOnSkips = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests("skipped")]);
    for (const test of skipped) console.error(`Skipped: ${test.fullName}`);
    if (skipped.length > 0) process.exitCode = 1;
  },
};

export default defineConfig({
  // Without this, tests load graphql's ES build while Apollo loads its CommonJS one.
  resolve: { alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve("graphql") }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/postgres.ts",
    reporters: process.env.FAIL_ON_SKIPS ? ["default", failOnSkips] : ["default"],
    maxWorkers: 2,
    // Only a hang should time out, however busy the machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
