import { filledCells, type Sheet } from "../files/sheet.js";
import { type DecimalMark, isFigure, markShownBy } from "../labels/numbers.js";
import { fold } from "../labels/words.js";
import type { ColumnMapping } from "../source.js";
import { bodyOf, isNote } from "./body.js";
import { type Header, opensTable } from "./header.js";

/** A column's headings, and what a first pass over its cells found. */
export interface Column {
  readonly index: number;
  /** Its own cell in each row of the header. */
  readonly headings: readonly string[];
  /** What messages call it. */
  readonly name: string;
  readonly mapping?: ColumnMapping;
  /** Its distinct cells, or the first few hundred if it has many. */
  readonly labels: readonly string[];
  readonly hasManyLabels: boolean;
  readonly holdsFigures: boolean;
  /** Each label is written once, and stands for the empty cells below it. */
  readonly isSparse: boolean;
  /** No two adjacent rows are filled. */
  readonly isSpacedOut: boolean;
  /** Most cells are the same as the one above. */
  readonly isRepetitive: boolean;
  /** Each cell is one more than the one above. */
  readonly countsRows: boolean;
  /** A hash of the rows in which it changes. A column of codes has that of its labels. */
  readonly changeHash: number;
  readonly mark?: DecimalMark;
}

const MOST_LABELS = 400;
const MOST_COLUMNS = 20_000;
/** PxWeb gives the unit on the next line. */
const UNIT = /^(?:units?|birim) ?:\s*(.{1,200})/im;

class Tally {
  readonly labels = new Set<string>();
  filled = 0;
  hasNeighbours = false;
  lastRow = -2;
  lastCell = "";
  repeats = 0;
  counts = true;
  changeHash = 0;
  mark?: DecimalMark;

  add(cell: string, row: number): void {
    this.filled++;
    this.hasNeighbours ||= this.lastRow === row - 1;
    this.lastRow = row;
    this.counts &&= this.filled === 1 ? /^\d+$/.test(cell) : Number(cell) === Number(this.lastCell) + 1;
    if (cell === this.lastCell) this.repeats++;
    else this.changeHash = (Math.imul(this.changeHash, 31) + row + 1) | 0;
    this.lastCell = cell;
    if (this.labels.has(cell)) return;
    if (this.labels.size < MOST_LABELS) this.labels.add(cell);
    this.mark ??= markShownBy(cell);
  }
}

export interface Survey {
  readonly columns: readonly Column[];
  /** The line from which another table follows; Infinity if none does. */
  readonly end: number;
  /** What a line "Unit: ..." below the table says. */
  readonly unit: string;
}

export function survey(sheet: Sheet, header: Header, mappings: readonly ColumnMapping[]): Survey {
  const width = Math.min(MOST_COLUMNS, Math.max(...header.rows.map((row) => row.cells.findLastIndex(Boolean) + 1)));
  const tallies = Array.from({ length: width }, () => new Tally());
  const remarks: string[] = [];
  let [rows, lastLine, end] = [0, header.line, Infinity];
  for (const row of bodyOf(sheet, header)) {
    const { cells, line } = row;
    const hasFigures = cells.findLastIndex(isFigure) > 0 && !isNote(row, width);
    if (rows > 0 && opensTable(row, header, !hasFigures || line > lastLine + 1)) {
      end = lastLine + 1;
      remarks.length = 0;
      break;
    }
    if (!hasFigures) {
      if (remarks.length < MOST_LABELS) remarks.push(filledCells(row).join(" "));
      continue;
    }
    for (let i = 0; i < width && i < cells.length; i++) if (cells[i] !== "") tallies[i].add(cells[i], rows);
    rows++;
    lastLine = line;
    remarks.length = 0;
  }

  const renamed = new Map(mappings.filter(({ readAs }) => readAs).map(({ column, readAs }) => [fold(column), readAs]));
  const columns = tallies.map((tally, index) => {
    const headings = header.rows
      .map((row) => row.cells[index] ?? "")
      .map((cell) => renamed.get(fold(cell)) ?? renamed.get(`#${index + 1}`) ?? cell);
    const names = [...headings.filter(Boolean).map(fold), `#${index + 1}`];
    const labels = [...tally.labels];
    return {
      index,
      headings,
      name: headings.filter(Boolean).join(" ").replace(/\s+/g, " ") || `#${index + 1}`,
      mapping: mappings.findLast(({ column }) => names.includes(fold(column))),
      labels,
      hasManyLabels: labels.length === MOST_LABELS,
      holdsFigures: labels.filter(isFigure).length >= labels.length / 2,
      isSparse: tally.filled <= 0.6 * rows,
      isSpacedOut: !tally.hasNeighbours && labels.length > 1,
      isRepetitive: tally.repeats >= tally.filled / 2,
      countsRows: tally.counts && tally.filled > 2,
      changeHash: tally.changeHash,
      mark: tally.mark,
    };
  });
  return { columns, end, unit: UNIT.exec(remarks.join("\n"))?.[1] ?? "" };
}
