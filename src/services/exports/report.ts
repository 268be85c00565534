import type { Warning } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import type { ImportRecord } from "../../store/imports.js";
import type { PopulationRecord } from "../../store/populations.js";
import type { YearValue } from "../mortality/year-values.js";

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

/** A report that may not fit in memory. Its rows are read as they are sent. */
export interface LongReport extends Omit<Report, "rows"> {
  readonly parts: AsyncIterable<Report["rows"]>;
}

export function sexNote(sex: Sex): Note {
  return ["Sex", sex.toLowerCase()];
}

export function populationNotes({ code, name, revision }: PopulationRecord): Note[] {
  return [
    ["Population", name === code ? code : `${name} (${code})`],
    ["Data revision", revision],
  ];
}

/** Each credit once. An import that credits nobody is named too, or the others would take the credit for its figures. */
export function sourceNotes(imports: readonly ImportRecord[]): Note[] {
  const credits = imports.map(({ id, source }) => source || `Not stated (import ${id})`);
  return [...new Set(credits)].map((credit) => ["Source", credit]);
}

export function warningNotes(warnings: readonly Warning[]): Note[] {
  return warnings.map(({ code, message }) => ["Warning", `${code}: ${message}`]);
}

/** A value with the limits of its interval. */
export async function cellsOf(point: YearValue, level: number): Promise<Cell[]> {
  const interval = await point.interval(level);
  return [point.value, interval?.lower ?? null, interval?.upper ?? null];
}
