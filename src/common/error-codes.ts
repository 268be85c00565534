import { ANALYSIS_ERRORS } from "./codes/analysis.js";
import { IMPORT_ERRORS } from "./codes/imports.js";
import { SERVICE_ERRORS } from "./codes/service.js";

/** Every error code with its meaning, by topic. `npm run build` writes docs/errors.md from it. A released code stays. */
export const ERROR_CODES = { ...SERVICE_ERRORS, ...ANALYSIS_ERRORS, ...IMPORT_ERRORS };

type Topics = typeof ERROR_CODES;
export type ErrorCode = { [Topic in keyof Topics]: keyof Topics[Topic] }[keyof Topics];
