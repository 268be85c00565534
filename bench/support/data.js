import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { Dataset } from "../../dist/demography/observed/dataset.js";
import { ObservedMortality } from "../../dist/demography/observed/observed.js";
import { readSources } from "../../dist/ingest/read-files.js";
import { dataPath, hasReferenceData } from "../../test/support/reference-folder.js";

/** Whether the reference files are there. If not, it says in one line what is left out, or what stands in. */
export function hasData(otherwise) {
  if (!hasReferenceData) console.log(`  There are no reference files (docs/reference-data.md), so ${otherwise}.`);
  return hasReferenceData;
}

export const DENMARK = fileURLToPath(new URL("../../examples/data/denmark/denmark.csv", import.meta.url));

/** An `ImportFile`. */
export function importFile(path, options = {}) {
  return { name: basename(path), base64: readFileSync(path).toString("base64"), ...options };
}

export const dataFile = (path, options) => importFile(dataPath(path), options);

/** Every population in some files, without a database. Each is a path, or a path with options. */
export function datasetsIn(files, selection = {}) {
  const sources = files.map((file) => {
    const { path, ...options } = typeof file === "string" ? { path: file } : file;
    return { name: basename(path), bytes: readFileSync(path), ...options };
  });
  return readSources(sources, selection, (slot) => slot).populations.map(
    ({ code, slots }) =>
      new Dataset(
        code,
        slots.flatMap((slot) => slot.series),
      ),
  );
}

export function observedIn(paths, sex, options = {}) {
  return new ObservedMortality(datasetsIn(paths.map((path) => ({ path, ...options })))[0], sex);
}

/** France's deaths and exposures, or in their place Denmark's. */
export function largeCountry() {
  if (!hasData("Denmark stands in for France")) return [DENMARK];
  return ["Deaths", "Exposures"].map((name) => dataPath(`files/hmd/france/${name}_1x1.txt`));
}

/** The males of England and Wales, or in their place Denmark's, with the options that their file needs. */
export function malesToModel() {
  if (!hasData("Denmark stands in for England and Wales")) return { path: DENMARK, options: {} };
  return { path: dataPath("series/england-wales-male.csv"), options: { lastAge: "CLOSED" } };
}
