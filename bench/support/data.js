import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { Dataset } from "../../dist/demography/observed/dataset.js";
import { Observed } from "../../dist/demography/observed/observed.js";
import { readSources } from "../../dist/ingest/read-files.js";

// The same reference files as the tests read.
export const dataPath = (path) => fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url));

/** An `ImportFile`. */
export function dataFile(path, options = {}) {
  return { name: basename(path), base64: readFileSync(dataPath(path)).toString("base64"), ...options };
}

/** Every population in some files, without a database. Each is a path, or a path with options. */
export function datasetsIn(files) {
  const sources = files.map((file) => {
    const { path, ...options } = typeof file === "string" ? { path: file } : file;
    return { name: basename(path), bytes: readFileSync(path), ...options };
  });
  return readSources(sources, {}, (slot) => slot).populations.map(
    ({ code, slots }) =>
      new Dataset(
        code,
        slots.flatMap((slot) => slot.series),
      ),
  );
}

export function observedIn(paths, sex, options = {}) {
  return new Observed(datasetsIn(paths.map((path) => ({ path: dataPath(path), ...options })))[0], sex);
}
