import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { hasReferenceData } from "./test/support/reference-folder.js";

/** In CI a skipped test is a check that did not happen, unless the reference files that it needs are absent. */
const failOnSkips = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests("skipped")]);
    for (const test of skipped) console.error(`Skipped: ${test.fullName}`);
    if (skipped.length > 0) process.exitCode = 1;
  },
};

export default defineConfig({
  resolve: {
    alias: [
      // Tests name the source and run its compiled form, which is what ships, and what worker threads can load.
      { find: /^(\.\.\/)+src\/(?!web\/)/, replacement: fileURLToPath(new URL("dist/", import.meta.url)) },
      // Without this, tests load graphql's ES build while Apollo loads its CommonJS one.
      { find: /^graphql$/, replacement: createRequire(import.meta.url).resolve("graphql") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/postgres.ts",
    reporters: process.env.FAIL_ON_SKIPS && hasReferenceData ? ["default", failOnSkips] : ["default"],
    server: { deps: { external: [/\/dist\//] } },
    // Loading the server's modules takes longer than most test files do, so the files of one process share them.
    isolate: false,
    execArgv: ["--max-semi-space-size=64"],
    // One more than the cores that the suite is tuned for, since many tests wait on other processes.
    maxWorkers: 3,
    // Only a hang should time out, however busy the machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
