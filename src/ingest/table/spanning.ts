import { dimensionOf } from "../labels/headings.js";
import type { Column } from "./survey.js";

/** Each column's headings, where one in an upper row reaches rightwards to the next. */
export function spanningHeadings(columns: readonly Column[]): string[][] {
  const rows = columns[0].headings.map((_, row) => columns.map(({ headings }) => headings[row]));
  const lowest = rows.findLastIndex((cells) => cells.slice(1).some(Boolean));
  const aligned = rows.map((cells, row) => (row < lowest ? leftAligned(cells, rows[lowest]) : cells));
  const reaching = rows.map(() => "");
  return columns.map(({ index }) => {
    aligned.forEach(({ [index]: cell }, row) => {
      if (cell !== "" || row >= lowest) reaching[row] = index === 0 && row < lowest ? "" : cell;
    });
    return reaching.filter((cell) => cell !== "" && !dimensionOf(cell));
  });
}

/** Moves headings that are centred over like blocks of columns to the first column of each. */
function leftAligned(upper: readonly string[], lower: readonly string[]): readonly string[] {
  const places = upper.flatMap((cell, i) => (i > 0 && cell !== "" && !dimensionOf(cell) ? [i] : []));
  if (places.length < 2) return upper;
  const [first, width] = [places[0], places[1] - places[0]];
  if (!places.every((place, i) => place === first + i * width)) return upper;
  const repeats = (i: number): boolean =>
    i > 0 && lower[i] !== "" && !dimensionOf(lower[i]) && lower[i] === lower[i + width];
  let shift = 0;
  while (shift < width && repeats(first - shift - 1)) shift++;
  // Like columns beyond the last block show that those before the first stand apart.
  if (shift === 0 || shift === width || lower[first - shift + places.length * width] === lower[first - shift])
    return upper;
  return upper.map((cell, i) => (places.includes(i + shift) ? upper[i + shift] : places.includes(i) ? "" : cell));
}
