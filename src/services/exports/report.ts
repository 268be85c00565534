import type { Warning } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";

export type Cell = string | number | null;
export type Note = readonly [label: string, value: Cell];

/** Figures with what a reader needs in order to cite them, in no particular file format. */
export interface Report {
  /** What its file is named after. */
  readonly title: string;
  readonly notes: readonly Note[];
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export function sexNote(sex: Sex): Note {
  return ["Sex", sex.toLowerCase()];
}

export function warningNotes(warnings: readonly Warning[]): Note[] {
  return warnings.map(({ code, message }) => ["Warning", `${code}: ${message}`]);
}
