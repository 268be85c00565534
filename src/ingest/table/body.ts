// The rows between a table's header and the next table.
import { filledCells, type Row, type Sheet } from "../files/sheet.js";
import { ageNamed } from "../labels/ages.js";
import { dimensionOf } from "../labels/headings.js";
import { isFigure } from "../labels/numbers.js";
import { periodNamed } from "../labels/periods.js";
import type { Header } from "./header.js";

const MOST_TITLE_LINES = 10;
const SHORTEST_NOTE = 10;
const NOTE =
  /^(#|\*|©|\(\w\)|\d\) |(sources?|notes?|footnotes?|kaynak|not|dipnot|quelle|fuente|fonte|källa|kilde|bron|źródło|how to cite|generated|exported|(last |latest )?update[d]?)\b)/i;

/** A remark in a row of its own: "Source: ...". */
export function isNote({ cells }: Row, width: number): boolean {
  const first = cells.find((cell) => cell !== "") ?? "";
  if (!NOTE.test(first)) return isNumberedNote(cells);
  const figures = cells.filter(isFigure).length;
  // A label may begin as a note does: "Not stated: abroad".
  if (cells.length === width && figures > 1 && isFigure(cells[width - 1])) return false;
  return /^\S+( \S+)?:/.test(first) || cells.filter(Boolean).length < Math.min(width, 3) || figures === 0;
}

/** A footnote under its bare number: 1,"Age at last birthday." */
function isNumberedNote(cells: Row["cells"]): boolean {
  const [number, text = ""] = cells;
  if (text.length < SHORTEST_NOTE || number.length > 2 || !/^\d+$/.test(number)) return false;
  return /\p{L} \S+ \S/u.test(text) && !cells.slice(1).some(isFigure) && !ageNamed(text);
}

/** Stands in for a repeat of the header. */
export const HEADER_AGAIN: Row["cells"] = [];

/** The rows below a header, until before the line `end`. */
export function* bodyOf(sheet: Sheet, header: Header, end = Infinity): Generator<Row> {
  const repeats = header.rows.map((row) => filledCells(row).join());
  const starts = new Set(header.rows.map((row) => row.cells[0]));
  const width = Math.max(...header.rows.map((row) => row.cells.length));
  let held: Row[] = [];
  let isAfterBlank = false;
  for (const row of sheet.rows(header.line + 1)) {
    if (row.line >= end) break;
    const { cells } = row;
    // Files that were joined end to end, or laid out in pages, repeat their header.
    const isRepeat = starts.has(cells[0]) && repeats.includes(filledCells(row).join());
    const isHeader = isRepeat || (cells[0] !== "" && starts.has(cells[0]));
    const isApart = isAfterBlank || held.length > 0 || !cells[width - 1];
    isAfterBlank = !cells.some(Boolean);
    if (
      !isHeader &&
      isApart &&
      held.length < MOST_TITLE_LINES &&
      (held.length > 0 ? hasOnlyYears(row) : isSplitTitle(row))
    ) {
      held.push(row);
      continue;
    }
    if (held.length > 0) {
      yield* isHeader ? held.map(rejoined) : held;
      held = [];
    }
    yield isRepeat ? { line: row.line, cells: HEADER_AGAIN } : row;
  }
  yield* held;
}

/** A title such as "Deaths, 2020" falls into cells, and passes for a row of figures unless a header follows it. */
function isSplitTitle(row: Row): boolean {
  const [first = "", second] = row.cells;
  return Boolean(second) && hasOnlyYears(row) && /\p{L}/u.test(first) && !ageNamed(first);
}

function hasOnlyYears({ cells }: Row): boolean {
  return cells.every((cell) => !isFigure(cell) || periodNamed(cell));
}

function rejoined(row: Row): Row {
  const isSetting = filledCells(row).length === 2 && dimensionOf(row.cells[0]) !== undefined;
  return {
    line: row.line,
    cells: [
      filledCells(row)
        .join(isSetting ? ": " : ", ")
        .replace("::", ":"),
    ],
  };
}
