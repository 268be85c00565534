import { readdirSync, readFileSync } from "node:fs";
import { digestOf, sha256 } from "./digest.js";

/** The folders whose code decides what a task returns. */
const FOLDERS = ["common", "numerics", "demography", "services/tasks", "services/mortality", "services/areas"];

let known: string | undefined;

/** A hash of the code that computes results. It is part of every cache key, so a changed method never meets an old result. */
export function codeDigest(): string {
  known ??= digestOf(
    FOLDERS.flatMap((folder) => {
      const root = new URL(`../../${folder}/`, import.meta.url);
      const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"));
      return files.sort().map((name) => sha256(readFileSync(new URL(name, root))));
    }),
  );
  return known;
}
