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

/** Observed mortality straight from files, without a database. */
export function observedIn(paths, sex, options = {}) {
  const files = paths.map((path) => ({ name: basename(path), bytes: readFileSync(dataPath(path)), ...options }));
  const [{ code, slots }] = readSources(files, {}, (slot) => slot).populations;
  const series = slots.flatMap((slot) => slot.series);
  return new Observed(new Dataset(code, series), sex);
}
