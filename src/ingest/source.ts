import type { ErrorCode } from "../common/error-codes.js";
import { type Fault, Problem } from "../common/problem.js";
import type { CountDate, Measure, Sex } from "../demography/core/index.js";

export type ColumnRole =
  | "CODE"
  | "NAME"
  | "PARENT"
  | "SEX"
  | "YEAR"
  | "AGE"
  | "WIDTH"
  | "CAUSE"
  | "MEASURE"
  | "VALUE"
  | Measure
  | "ADD_UP"
  | "IGNORE";

export interface ColumnMapping {
  /** A heading, or a position as "#2". */
  readonly column: string;
  readonly role?: ColumnRole;
  /** The heading to read in its place. */
  readonly readAs?: string;
  /** Only rows with this in the column are read. */
  readonly keep?: string;
  readonly labels?: readonly { readonly from: string; readonly to: string }[];
}

/** What an admin may say of a file. */
export interface FileOptions {
  readonly measure?: Measure;
  readonly countDate?: CountDate;
  /** The day of a census count, as "2000-10-22". */
  readonly censusDate?: string;
  readonly sex?: Sex;
  readonly year?: number;
  /** The one cause that a table without causes is of; "all" for all causes. */
  readonly cause?: string;
  /** Its figures are probabilities of dying. */
  readonly probabilities?: boolean;
  /** Whether a highest age written without `+` holds everyone older. */
  readonly lastAge?: "OPEN" | "CLOSED";
  readonly absentRows?: "ZERO" | "MISSING";
  readonly decimalMark?: "POINT" | "COMMA";
  readonly ratePer?: number;
  readonly countUnit?: number;
  readonly encoding?: string;
  readonly sheets?: readonly string[];
  readonly columns?: readonly ColumnMapping[];
  /** What headings, sheets or sections that name no year, age, sex or measure stand for. */
  readonly across?: "POPULATIONS" | "CAUSES";
  readonly modelled?: boolean;
}

/** A file as it was handed over. */
export interface SourceFile extends FileOptions {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Which of the files' populations to take, and under what code. */
export interface Selection {
  readonly only?: readonly string[];
  readonly population?: string;
}

/** A problem that one of the file's options settles. */
export function needs(option: keyof FileOptions, code: ErrorCode, message: string, line?: number): Problem {
  return new Problem(code, message, { field: [option], line });
}

/** A file's fault, as one of the import that has the file in this place. */
export function underFile(index: number, fault: Fault): Fault {
  return { ...fault, field: ["files", `${index}`, ...(fault.field ?? [])] };
}

/** A table, sheet or member of an archive with such a fault holds something else, and is passed over if others can be read. */
export function holdsNoData({ code }: { readonly code: ErrorCode }): boolean {
  return ["UNKNOWN_FORMAT", "UNSUPPORTED_DATA", "EMPTY_FILE", "MISSING_COLUMN", "NO_SUCH_COLUMN"].includes(code);
}

/** The file is understood, and holds nothing that Graunt stores. */
export function unsupported(reason: string): Problem {
  return new Problem(
    "UNSUPPORTED_DATA",
    `${reason} Graunt stores deaths, exposure, population and death rates by age, births, and life tables with qx or lx.`,
  );
}
