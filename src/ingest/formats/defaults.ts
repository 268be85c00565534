import type { Period } from "../labels/periods.js";
import type { FileOptions } from "../source.js";

/** The defaults for one publisher's files: what they leave unsaid. The admin's options override them. */
export interface FormatDefaults extends FileOptions {
  readonly place?: string;
  readonly period?: Period;
  readonly cause?: string;
  /** No cause holds another, whatever their codes suggest. */
  readonly hasDisjointCauses?: boolean;
  /** Each series has a row for every one of its ages, so none is extended to the ages of the others. */
  readonly listsEveryAge?: boolean;
}
