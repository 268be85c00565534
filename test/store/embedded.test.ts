import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { findBinaries } from "../../src/store/embedded/binaries.js";
import { environmentFor } from "../../src/store/embedded/cluster.js";
import { launchEmbedded } from "../../src/store/embedded/launcher.js";
import { scratchDirectory } from "../support/command.js";

function folderOf(files) {
  const root = scratchDirectory();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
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
  const { folder } = await findBinaries(scratchDirectory(), false, root);
  expect(readFileSync(join(folder, "../link"), "utf8")).toBe("made");
  expect(existsSync(join(root, "native/link"))).toBe(false);
});
