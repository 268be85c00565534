import { filledCells, rewritten, type Sheet, topRows } from "../files/sheet.js";
import { dimensionOf } from "../labels/headings.js";
import { findHeader } from "./header.js";

const MOST_TABLES_ACROSS = 200;

/** The tables that stand beside each other, known by a first heading such as "Age" that comes again before more figures. */
export function sideBySide(sheet: Sheet): Sheet[] {
  const header = findHeader(topRows(sheet), new Set());
  const { cells: names = [], line = 0 } = header?.rows.findLast((row) => dimensionOf(filledCells(row)[0])) ?? {};
  const first = names.find(Boolean);
  const isBeforeFigures = (i: number): boolean =>
    header?.rows.some(({ cells }) => cells.slice(i).some((cell) => cell !== "" && !dimensionOf(cell))) ?? false;
  const repeats = names.flatMap((name, i) => (name === first ? i : []));
  // Without a gap before it, a table shows by having all the first one's labels: a join may leave one of them twice.
  const labels = names.slice(
    repeats[0],
    names.findIndex((name, i) => i > repeats[0] && !dimensionOf(name)),
  );
  const standsAlone = (i: number): boolean => !names[i - 1] || labels.every((label, k) => names[i + k] === label);
  const starts = repeats.length > MOST_TABLES_ACROSS ? [] : repeats.filter((i) => isBeforeFigures(i) && standsAlone(i));
  if (starts.length < 2 || starts.some((start, i) => start + 1 === starts[i + 1])) return [sheet];

  return starts.map((start, i) =>
    rewritten(sheet, (row) => {
      const isCommonTitle = row.line < line && row.cells.findLastIndex(Boolean) === 0;
      return isCommonTitle ? row.cells : row.cells.slice(start, starts.at(i + 1));
    }),
  );
}
