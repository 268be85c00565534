import { Problem } from "../demography/problem.js";
import type { CountDate, Measure, SeriesIdentity } from "../demography/series.js";
import type { AgeGroup } from "./labels.js";
import type { SourceFile } from "./source.js";
import type { Table } from "./table.js";

export interface PopulationLabel {
  /** Null when the file does not say whose figures these are. */
  readonly code: string | null;
  readonly name?: string;
  readonly parentCode?: string;
}

/** One figure of a file. */
export interface Cell extends SeriesIdentity {
  readonly population: PopulationLabel;
  /** Null for an unknown age. */
  readonly age: AgeGroup | null;
  readonly value: number;
}

export type RowReader = (cells: readonly string[]) => Cell[];

/** One publisher's layout. */
export interface Format {
  readonly name: string;
  /** Null when the table is laid out otherwise. */
  readerFor(table: Table, file: SourceFile): RowReader | null;
}

/** The file's own word stands, and an option that contradicts it is a mistake worth stopping for. */
export function settleMeasure(stated: Measure | null, file: SourceFile, guessed: Measure | null = null): Measure {
  if (stated && file.measure && stated !== file.measure) {
    throw new Problem("CONFLICTING_OPTION", `The file says that it holds ${stated}, but measure is ${file.measure}.`);
  }
  const measure = stated ?? file.measure ?? guessed;
  if (measure) return measure;
  throw new Problem(
    "MEASURE_NEEDED",
    "The file does not say what it counts. Set measure to DEATHS, EXPOSURE, POPULATION or RATE.",
  );
}

export function countDateOf(measure: Measure, countDate: CountDate | undefined): CountDate | null {
  if (measure !== "POPULATION") return null;
  if (countDate) return countDate;
  throw new Problem(
    "COUNT_DATE_NEEDED",
    "The file does not say on which day its population was counted. Set countDate to YEAR_START, MID_YEAR or YEAR_END.",
  );
}
