import { createRequire } from "node:module";
import type { CellObject, WorkBook } from "@e965/xlsx";
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { distinctSorted, last, sum } from "../../numerics/arrays.js";
import type { Row, Sheet } from "./sheet.js";

type Grid = readonly (readonly (CellObject | undefined)[] | undefined)[];

/** Longer runs of empty rows or columns are cut to this, so that a sheet costs its cells and not its range. */
const LONGEST_GAP = 30;
/** A sheet whose rows span more cells than this must fill one in twenty of them. */
const LARGEST_SPARSE_AREA = 3_000_000;
const LEAST_DENSITY = 0.05;

export function workbookSheets(bytes: Buffer): Sheet[] {
  const { SheetNames, Sheets } = open(bytes);
  return SheetNames.map((name) => {
    let rows: readonly Row[] | undefined;
    return {
      name,
      delimiter: null,
      *rows(from = 1): Generator<Row> {
        rows ??= rowsOf(Sheets[name]?.["!data"] ?? [], name);
        for (const row of rows) if (row.line >= from) yield row;
      },
    };
  });
}

function rowsOf(grid: Grid, name: string): Row[] {
  // The arrays have holes, which `Object.keys` skips at no cost.
  const filled = Object.keys(grid).map((key) => {
    const cells = grid[Number(key)] ?? [];
    const columns = Object.keys(cells).map(Number);
    return { line: Number(key) + 1, cells, columns: columns.filter((column) => (cells[column]?.v ?? "") !== "") };
  });
  const places = new Map<number, number>();
  let [previous, place] = [-1, -1];
  for (const column of distinctSorted(filled.flatMap(({ columns }) => columns))) {
    place += Math.min(column - previous, LONGEST_GAP);
    places.set(column, place);
    previous = column;
  }
  const widths = filled.map(({ columns }) => (places.get(last(columns)) ?? -1) + 1);
  const area = sum(widths);
  if (area > LARGEST_SPARSE_AREA && sum(filled.map(({ columns }) => columns.length)) < LEAST_DENSITY * area)
    throw new Problem("TOO_LARGE", `The cells of sheet ${quote(name)} are scattered too widely to be a table.`);

  const rows: Row[] = [];
  for (const [i, { line, cells, columns }] of filled.entries()) {
    for (let empty = Math.max((rows.at(-1)?.line ?? 0) + 1, line - LONGEST_GAP); empty < line; empty++)
      rows.push({ line: empty, cells: [] });
    const texts = Array.from({ length: widths[i] }, () => "");
    for (const column of columns) texts[places.get(column) ?? 0] = textOf(cells[column]);
    rows.push({ line, cells: texts });
  }
  return rows;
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
