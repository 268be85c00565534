import { differences } from "../../numerics/arrays.js";
import { filledCells, type Row } from "../files/sheet.js";
import { ageNamed } from "../labels/ages.js";
import { dimensionOf, readHeading, saysAnything } from "../labels/headings.js";
import { tableFunctionIn } from "../labels/life-table.js";
import { isFigure, isNumber } from "../labels/numbers.js";
import { periodNamed } from "../labels/periods.js";
import { sexNamed } from "../labels/vocabulary.js";
import { fold } from "../labels/words.js";

export interface Header {
  /** The rows above it. */
  readonly title: readonly Row[];
  /** From the top down. */
  readonly rows: readonly Row[];
  /** The line of its last row. */
  readonly line: number;
}

const KEYS = ["AGE", "YEAR", "SEX"];
const AGE_STEPS = [1, 4, 5, 10];
const MOST_HEADER_ROWS = 7;

/** The rows of headings just above the first figures. `mapped` holds the folded headings that the admin has named. */
export function findHeader(top: readonly Row[], mapped: ReadonlySet<string>): Header | null {
  // Small counts may rise like ages, but not from a column of ages that has other headings beside it.
  const isUnderAges = ({ line, cells }: Row): boolean => {
    const at = cells.findIndex(Boolean);
    const headsAges = ([own = "", next]: readonly string[]): boolean =>
      dimensionOf(own)?.dimension === "AGE" && Boolean(next) && !dimensionOf(next);
    return (
      typeof ageNamed(cells[at]) === "object" &&
      top.some((above) => above.line < line && headsAges(above.cells.slice(at, at + 2)))
    );
  };
  const isHeadings = (row: Row): boolean =>
    namesDimension(row, mapped) || (isAxis(row) && !isUnderAges(row)) || namesFigures(row);
  const first = top.findIndex(isHeadings);
  if (first < 0) return null;
  const hasFigures = (row: Row): boolean => filledCells(row).length > 1 && row.cells.some(isFigure) && !isHeadings(row);
  // A title such as "Deaths, 2019" passes for headings, and one such as "Table, 3" for figures.
  const named = top.findIndex((row) => namesDimension(row, mapped));
  const data = top.findIndex(
    (row, i) => i > first && hasFigures(row) && !(i < named && row.cells.length < top[named].cells.length),
  );
  const above = top.slice(0, data < 0 ? Math.max(first, named) + 1 : data);

  const isLoneHeading = (row: Row, i: number): boolean =>
    row.cells[0] === "" && isHeadings(row) && !(i > 0 && isHeadings(above[i - 1]));
  const base = above.findLastIndex(
    (row, i) => (filledCells(row).length > 1 && (isHeadings(row) || continues(above, i))) || isLoneHeading(row, i),
  );
  if (base < 0) return null;
  let start = base;
  while (start > 0 && base - start < MOST_HEADER_ROWS && belongsAbove(above[start - 1], above[start], mapped)) start--;
  const end = base + 1 < above.length && filledCells(above[base + 1]).some(dimensionOf) ? base + 1 : base;
  return { title: above.slice(0, start), rows: above.slice(start, end + 1), line: above[end].line };
}

/** Whether a row below `header` begins the header of another table. `isAfterGap` tells that the row above has no figures. */
export function opensTable(row: Row, header: Header, isAfterGap: boolean): boolean {
  const corner = row.cells[0] ?? "";
  const indent = row.cells.findIndex(Boolean);
  const aligned = header.rows.filter(({ cells }) => cells[0] === corner && cells.findIndex(Boolean) === indent);
  const hasSameCorner = aligned.length > 0 && corner !== "";
  if (!isAfterGap && !hasSameCorner) return false;
  // Fewer cells than this may be a setting, "Sex, female".
  const hasOwnCorner = filledCells(row).length > 2 && dimensionOf(row.cells[indent]) !== undefined;
  if (hasNumbers(row))
    return (hasSameCorner || hasOwnCorner || aligned.some(({ cells }) => isNumber(cells[indent]))) && isAxis(row);
  return (hasOwnCorner || aligned.length > 0) && (namesDimension(row, new Set()) || namesFigures(row));
}

/** A life table heads its ages "x", which elsewhere hides a figure. */
function hasNumbers({ cells }: Row): boolean {
  return cells.some((cell) => isFigure(cell) && cell !== "x");
}

/** A row of units or other headings that are not understood, straight below a row that leaves room for them. */
function continues(rows: readonly Row[], i: number): boolean {
  return i > 0 && filledCells(rows[i - 1]).length > 0 && (rows[i].cells[0] === "" || rows[i].cells.some(dimensionOf));
}

function belongsAbove(row: Row, below: Row, mapped: ReadonlySet<string>): boolean {
  const filled = filledCells(row).length;
  if (filled === 0) return false;
  if (row.cells[0] === "") return true;
  // "Year" above an empty cell heads that column, whatever stands in the corner.
  if (filled > 2 && row.cells.some((cell, i) => dimensionOf(cell) && below.cells[i] === "")) return true;
  // Headings that wrap over several rows leave gaps, which a title that has fallen into cells does not.
  if (filled > 2 && row.cells.findLastIndex(Boolean) >= filled && !hasNumbers(row)) return true;
  // "Sex: female" above a header that has names of its own for the first columns is part of the title.
  const isSetting = filled === 2 && dimensionOf(below.cells[0]) !== undefined && row.cells[0].endsWith(":");
  return (
    filled > 1 &&
    !isSetting &&
    (below.cells[0] === "" || dimensionOf(row.cells[0]) !== undefined || mapped.has(fold(row.cells[0])))
  );
}

function namesDimension(row: Row, mapped: ReadonlySet<string>): boolean {
  const isKey = (cell: string): boolean =>
    KEYS.includes(dimensionOf(cell)?.dimension ?? "") ||
    (dimensionOf(cell)?.dimension === "DATE" && filledCells(row).length > 2);
  return filledCells(row).length > 1 && row.cells.some((cell) => isKey(cell) || mapped.has(fold(cell)));
}

/** Headings in words, such as "Males" and "Females". */
function namesFigures(row: Row): boolean {
  if (hasNumbers(row)) return false;
  if (row.cells.slice(1).filter(tableFunctionIn).length > (row.cells[0] === "x" ? 0 : 1)) return true;
  const understood = row.cells
    .slice(1)
    .map(readHeading)
    .filter((heading) => saysAnything(heading) && (heading.rest === "" || heading.period));
  return understood.length > (row.cells[0] === "" ? 0 : 1);
}

/** Years or ages that run across: headings, although they are numbers. */
function isAxis(row: Row): boolean {
  const filled = filledCells(row);
  const numbers = filled.filter(isNumber);
  if (numbers.length === 0 || isNumber(row.cells[0]) || periodNamed(row.cells[0]) || filled.some(sexNamed))
    return false;
  if (numbers.every(periodNamed))
    return !filled.some((cell) => typeof ageNamed(cell) === "object" || (cell === row.cells[0] && ageNamed(cell)));

  const starts = filled.map(ageNamed).flatMap((age) => (typeof age === "object" ? [age.from] : []));
  // In "0 years, 1, 2" the first is a row's label, and the others are its figures.
  const [first = ""] = filled.filter((cell) => typeof ageNamed(cell) === "object");
  if (/\p{L}/u.test(first) && !(starts[1] === 1 && starts.length > 10)) return false;
  if (row.cells[0] !== "" && starts[0] !== 0 && starts.length < 8) return false;
  const steps = differences(starts).filter((step) => step > 0);
  if (steps.length > 1 && steps[1] < steps[0]) return false;
  const ascends = starts.every((age, i) => i === 0 || age === starts[0] || AGE_STEPS.includes(age - starts[i - 1]));
  return new Set(starts).size >= 3 && ascends && numbers.every(ageNamed);
}
