import { filledCells, type Row, type Sheet } from "../files/sheet.js";
import { type DecimalMark, isFigure, markShownBy } from "../labels/numbers.js";
import { fold } from "../labels/words.js";
import type { ColumnMapping } from "../source.js";
import type { Header } from "./header.js";

/** A column's headings, and what a first pass over its cells found. */
export interface Column {
  readonly index: number;
  /** Its own cell in each row of the header. */
  readonly headings: readonly string[];
  /** What messages call it. */
  readonly name: string;
  readonly mapping?: ColumnMapping;
  /** Its distinct cells, or the first few hundred. */
  readonly labels: readonly string[];
  readonly holdsFigures: boolean;
  /** Each label is written once, and stands for the empty cells below it. */
  readonly isSparse: boolean;
  /** No two rows in a row are filled. */
  readonly isSpacedOut: boolean;
  /** Most cells are the same as the one above. */
  readonly isRepetitive: boolean;
  readonly mark?: DecimalMark;
}

const MOST_LABELS = 400;
const MOST_COLUMNS = 20_000;
const NOTE =
  /^(#|\*|©|\(\d\)|\d\) |(sources?|notes?|footnotes?|kaynak|not|dipnot|quelle|fuente|generated|exported|(last |latest )?update[d]?)\b)/i;
/** PxWeb gives the unit on the next line. */
const UNIT = /^(?:units?|birim) ?:\s*(.{1,200})/im;

class Tally {
  readonly labels = new Set<string>();
  filled = 0;
  hasNeighbours = false;
  lastRow = -2;
  lastCell = "";
  repeats = 0;
  mark?: DecimalMark;

  add(cell: string, row: number): void {
    this.filled++;
    this.hasNeighbours ||= this.lastRow === row - 1;
    this.lastRow = row;
    if (cell === this.lastCell) this.repeats++;
    this.lastCell = cell;
    if (this.labels.has(cell)) return;
    if (this.labels.size < MOST_LABELS) this.labels.add(cell);
    this.mark ??= markShownBy(cell);
  }
}

/** A remark in a row of its own: "Source: ...". */
export function isNote({ cells }: Row, width: number): boolean {
  const first = cells.find((cell) => cell !== "") ?? "";
  return (
    NOTE.test(first) &&
    (/^\S+( \S+)?:/.test(first) || cells.filter(Boolean).length < Math.min(width, 3) || !cells.some(isFigure))
  );
}

export function* bodyOf(sheet: Sheet, header: Header): Generator<Row> {
  const repeats = header.rows.map((row) => filledCells(row).join());
  const starts = new Set(header.rows.map((row) => row.cells[0]));
  for (const row of sheet.rows()) {
    // Files that were joined end to end, or laid out in pages, repeat their header.
    if (row.line > header.line && !(starts.has(row.cells[0]) && repeats.includes(filledCells(row).join()))) yield row;
  }
}

export interface Survey {
  readonly columns: readonly Column[];
  /** What a line "Unit: ..." below the header says. */
  readonly unit: string;
}

export function survey(sheet: Sheet, header: Header, mappings: readonly ColumnMapping[]): Survey {
  const width = Math.min(MOST_COLUMNS, Math.max(...header.rows.map((row) => row.cells.findLastIndex(Boolean) + 1)));
  const tallies = Array.from({ length: width }, () => new Tally());
  const remarks: string[] = [];
  let rows = 0;
  for (const row of bodyOf(sheet, header)) {
    const { cells } = row;
    if (!cells.findLast((cell, i) => i > 0 && isFigure(cell)) || isNote(row, width)) {
      if (remarks.length < MOST_LABELS) remarks.push(filledCells(row).join(" "));
      continue;
    }
    for (let i = 0; i < width && i < cells.length; i++) if (cells[i] !== "") tallies[i].add(cells[i], rows);
    rows++;
  }

  const columns = tallies.map((tally, index) => {
    const headings = header.rows.map((row) => row.cells[index] ?? "");
    const names = [...headings.filter(Boolean).map(fold), `#${index + 1}`];
    const labels = [...tally.labels];
    return {
      index,
      headings,
      name: headings.filter(Boolean).join(" ").replace(/\s+/g, " ") || `#${index + 1}`,
      mapping: mappings.findLast(({ column }) => names.includes(fold(column))),
      labels,
      holdsFigures: labels.filter(isFigure).length >= labels.length / 2,
      isSparse: tally.filled <= 0.6 * rows,
      isSpacedOut: !tally.hasNeighbours && labels.length > 1,
      isRepetitive: tally.repeats >= tally.filled / 2,
      mark: tally.mark,
    };
  });
  return { columns, unit: UNIT.exec(remarks.join("\n"))?.[1] ?? "" };
}
