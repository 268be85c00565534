import { CsvError, parse } from "csv-parse/sync";
import { quote } from "../demography/names.js";
import { Problem } from "../demography/problem.js";

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  /** The lines above the header. */
  readonly title: string;
  /** Its cells are in lower case. */
  readonly header: Row;
  readonly rows: readonly Row[];
}

const SPACES = " ";
const DELIMITERS = [",", ";", "\t", "|", SPACES];
const DEEPEST_HEADER = 50;

/** Finds the header, which is the first line that names a year and an age, and takes its delimiter for the rest. */
export function readTable(text: string): Table {
  const lines = text.split(/\r\n|\r|\n/);
  for (const [index, line] of lines.slice(0, DEEPEST_HEADER).entries()) {
    const delimiter = DELIMITERS.find((each) => isHeader(line, each));
    if (delimiter === undefined) continue;
    const [header, ...rows] = split(lines.slice(index), delimiter, index);
    return {
      title: lines.slice(0, index).join("\n").trim(),
      header: { ...header, cells: header.cells.map((cell) => cell.toLowerCase()) },
      rows: rows.filter((row) => row.cells.some((cell) => cell !== "")),
    };
  }
  const first = lines.findIndex((line) => line.trim() !== "");
  if (first < 0) throw new Problem("EMPTY_FILE", "The file is empty.");
  throw new Problem(
    "UNKNOWN_FORMAT",
    `No line names both a year and an age column. The first is ${quote(lines[first])}.`,
    {
      line: first + 1,
    },
  );
}

function isHeader(line: string, delimiter: string): boolean {
  const names = line.split(delimiter).map((cell) => cell.replaceAll('"', "").trim().toLowerCase());
  return names.includes("year") && ["age", "births", "frmat"].some((name) => names.includes(name));
}

function split(lines: readonly string[], delimiter: string, skipped: number): Row[] {
  if (delimiter === SPACES) return lines.map((line, i) => ({ line: skipped + i + 1, cells: line.trim().split(/\s+/) }));
  const rows: Row[] = [];
  try {
    parse(lines.join("\n"), {
      delimiter,
      trim: true,
      relax_column_count: true,
      on_record: (cells: string[], context) => {
        rows.push({ line: skipped + context.lines, cells: cells.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = (rows.at(-1)?.line ?? skipped) + 1;
    throw new Problem("INVALID_ROW", "A quotation mark in this line is out of place or never closed.", { line });
  }
  return rows;
}
