import { ANALYSIS_WARNINGS } from "./codes/analysis.js";
import { IMPORT_WARNINGS } from "./codes/imports.js";

/** Every warning code with its meaning, by topic. `npm run build` writes docs/warnings.md from it. A released code stays. */
export const WARNING_CODES = { ...ANALYSIS_WARNINGS, ...IMPORT_WARNINGS };

type Topics = typeof WARNING_CODES;
export type WarningCode = { [Topic in keyof Topics]: keyof Topics[Topic] }[keyof Topics];
