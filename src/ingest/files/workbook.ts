import { createRequire } from "node:module";
import type { CellObject, WorkBook } from "@e965/xlsx";
import { Problem } from "../../common/problem.js";
import type { Row, Sheet } from "./sheet.js";

export function workbookSheets(bytes: Buffer): Sheet[] {
  const { SheetNames, Sheets } = open(bytes);
  return SheetNames.map((name) => {
    const grid = (Sheets[name]?.["!data"] ?? []) as (readonly (CellObject | undefined)[] | undefined)[];
    return {
      name,
      delimiter: null,
      *rows(from = 1): Generator<Row> {
        for (let line = from; line <= grid.length; line++)
          yield { line, cells: Array.from(grid[line - 1] ?? [], textOf) };
      },
    };
  });
}

function open(bytes: Buffer): WorkBook {
  try {
    return sheetJs().read(bytes, {
      dense: true,
      cellDates: true,
      UTC: true,
      cellFormula: false,
      cellHTML: false,
      cellText: false,
    });
  } catch {
    throw new Problem("DAMAGED_FILE", "This workbook is damaged, cut short or locked with a password.");
  }
}

function textOf(cell: CellObject | undefined): string {
  const value = cell?.t === "e" ? "#ERROR" : (cell?.v ?? "");
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? "#ERROR";
  // With an exponent, the fraction 1.234 cannot be taken for a number with a thousands separator.
  if (typeof value === "number" && !Number.isInteger(value)) return value.toExponential();
  return String(value).trim();
}

/** Loaded on first use, because it takes 17 MB in every thread that has it. */
function sheetJs(): typeof import("@e965/xlsx") {
  return createRequire(import.meta.url)("@e965/xlsx") as typeof import("@e965/xlsx");
}
