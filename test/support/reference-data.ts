import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "csv-parse/sync";
import { describe } from "vitest";

// Other publishers' files, and what R packages compute on them. Their terms keep them out of this repository.
const FOLDER = new URL("../../../shared/data/", import.meta.url);

/** Its tests are reported as skipped where the folder is absent. Read files inside tests and hooks only. */
export const describeWithData = describe.skipIf(!existsSync(FOLDER));

export const dataPath = (path) => new URL(path, FOLDER).pathname;
export const dataText = (path) => readFileSync(new URL(path, FOLDER), "utf8");
export const dataRows = (path) => parse(dataText(path), { columns: true, cast: true });
export const expected = (name) => JSON.parse(dataText(`expected/${name}.json`));

/** An `ImportFile`. */
export function dataFile(path, options = {}) {
  return { name: basename(path), base64: readFileSync(new URL(path, FOLDER)).toString("base64"), ...options };
}
