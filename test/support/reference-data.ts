import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "csv-parse/sync";
import { describe } from "vitest";

import { dataPath, hasReferenceData } from "./reference-folder.js";

/** Its tests are reported as skipped where the folder is absent. Read files inside tests and hooks only. */
export const describeWithData = describe.skipIf(!hasReferenceData);

export const dataText = (path) => readFileSync(dataPath(path), "utf8");
export const dataRows = (path) => parse(dataText(path), { columns: true, cast: true });
export const expected = (name) => JSON.parse(dataText(`expected/${name}.json`));

/** An `ImportFile`. */
export function dataFile(path, options = {}) {
  return { name: basename(path), base64: readFileSync(dataPath(path)).toString("base64"), ...options };
}
