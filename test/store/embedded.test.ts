import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { installedBinaries, MAJOR_VERSION, packagedBinaries } from "../../src/store/embedded/binaries.js";
import { environmentFor } from "../../src/store/embedded/cluster.js";
import { launchEmbedded } from "../../src/store/embedded/launcher.js";
import { scratchDirectory } from "../support/command.js";

function folderOf(files) {
  const root = scratchDirectory();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text, { mode: 0o755 });
  }
  return root;
}

test("a data folder of another major version is refused, with the way out", async () => {
  await expect(launchEmbedded(folderOf({ "postgres/PG_VERSION": "15\n" }))).rejects.toThrow(
    /made by PostgreSQL 15, and this Graunt has \d+\. Run `graunt backup`/,
  );
});

test("PostgreSQL gets a locale and Windows's own variables, but none of ours", () => {
  expect(environmentFor("data", { SystemRoot: "C:\\Windows", LANG: "xx", PGPORT: "1" })).toEqual({
    SystemRoot: "C:\\Windows",
    LC_ALL: "C",
    PGDATA: "data",
  });
});

test("programs whose links cannot be made where they are installed are run from a copy", async () => {
  // Root may write anywhere, so this script stands for one that has no right to write in the installed package.
  const root = folderOf({
    "package.json": '{ "version": "18.1.0", "type": "module" }',
    "native/pg-symlinks.json": '[{ "target": "native/link" }]',
    "scripts/hydrate-symlinks.js": `import { writeFileSync } from "node:fs";
      export function hydrateSymlinks() {
        if (import.meta.url.includes("programs-")) writeFileSync(new URL("../native/link", import.meta.url), "made");
      }`,
  });
  const folder = await packagedBinaries(scratchDirectory(), false, root);
  expect(readFileSync(join(folder, "../link"), "utf8")).toBe("made");
  expect(existsSync(join(root, "native/link"))).toBe(false);
});

test("an installed PostgreSQL is taken if it is a server of the data folders' version", () => {
  const install = (version, names) =>
    folderOf(Object.fromEntries(names.map((name) => [name, `#!/bin/sh\necho "${name} (PostgreSQL) ${version}"`])));
  const server = ["postgres", "initdb", "pg_ctl"];
  const folders = [install("15.4", server), install("18.1", ["pg_ctl"]), install("18.1", server)];
  expect(installedBinaries(false, folders.join(delimiter))).toBe(folders[2]);
});

test("the packaged PostgreSQL runs, and has the data folders' version", async () => {
  const program = join(await packagedBinaries(scratchDirectory(), false), "postgres");
  expect(execFileSync(program, ["--version"], { encoding: "utf8" })).toContain(`(PostgreSQL) ${MAJOR_VERSION}.`);
});
