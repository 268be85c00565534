import type { Period } from "../labels/periods.js";
import type { FileOptions } from "../source.js";

/** What is known of a publisher's files without their saying it. The admin's options come first. */
export interface FormatDefaults extends FileOptions {
  readonly place?: string;
  readonly period?: Period;
  readonly cause?: string;
  /** No cause holds another, whatever their codes suggest. */
  readonly hasDisjointCauses?: boolean;
}
