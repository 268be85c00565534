import { ANALYSIS_WARNINGS } from "./codes/analysis.js";
import { IMPORT_WARNINGS } from "./codes/imports.js";
import { POPULATION_WARNINGS } from "./codes/populations.js";

/** Every warning code with its meaning, by topic. `npm run build` writes docs/warnings.md from it. A released code stays. */
export const WARNING_CODES = { ...ANALYSIS_WARNINGS, ...IMPORT_WARNINGS, ...POPULATION_WARNINGS };

type Topics = typeof WARNING_CODES;
export type WarningCode = { [Topic in keyof Topics]: keyof Topics[Topic] }[keyof Topics];
