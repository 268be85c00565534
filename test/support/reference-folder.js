import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Other publishers' files, and what R packages compute on them: see docs/reference-data.md. */
export const REFERENCE_FOLDER = resolve(
  process.env.GRAUNT_REFERENCE_DATA || fileURLToPath(new URL("../../../shared/data", import.meta.url)),
);

export const hasReferenceData = existsSync(REFERENCE_FOLDER);

export const dataPath = (path) => join(REFERENCE_FOLDER, path);
