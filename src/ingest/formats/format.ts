import type { Row, Sheet } from "../files/sheet.js";
import type { Collector } from "../series/collector.js";
import type { FileOptions } from "../source.js";

export interface ReadContext {
  /** Without its folders. */
  readonly fileName: string;
  readonly options: FileOptions;
  readonly collector: Collector;
  /** False for a population that the admin has left out. */
  wants(code: string): boolean;
}

/** One publisher's layout. Most say what they know, and leave the reading to `readTables`. */
export interface Format {
  readonly name: string;
  recognises(top: readonly Row[], fileName: string): boolean;
  /** Which sheets of its workbooks to read. */
  holdsFigures?(sheetName: string): boolean;
  read(sheet: Sheet, top: readonly Row[], job: ReadContext): void;
}

/** The first row that has all these headings, in any letter case. */
export function rowWith(top: readonly Row[], ...headings: string[]): Row | undefined {
  return top.find(({ cells }) => headings.every((heading) => cells.some((cell) => cell.toLowerCase() === heading)));
}

export function textOf(rows: readonly Row[], delimiter: string | null = " "): string {
  return rows.map((row) => row.cells.join(delimiter ?? " ")).join("\n");
}
