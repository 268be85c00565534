import { stringify } from "csv-stringify/sync";
import type { Cell, Report } from "./report.js";

/** Without it, Excel reads UTF-8 as a legacy encoding. */
const BYTE_ORDER_MARK = "\uFEFF";
const FORMULA_START = /^\s*[=+\-@＝＋－＠]/;

/** The notes come first, as lines that start with `#`. */
export function csvOf({ notes, columns, rows }: Report): Buffer {
  const comments = notes.map(([label, value]) => `# ${label},${lines([[value]])}`);
  return Buffer.from(`${BYTE_ORDER_MARK}${comments.join("")}${columns.join(",")}\r\n${lines(rows)}`);
}

function lines(rows: readonly (readonly Cell[])[]): string {
  return stringify([...rows] as Cell[][], {
    quoted_string: true,
    record_delimiter: "windows",
    cast: { string: asText },
  });
}

/** A spreadsheet runs a cell that looks like a formula, even in quotes, unless an apostrophe leads it. */
function asText(text: string): string {
  const line = text.replace(/[\t\r\n]+/g, " ");
  return FORMULA_START.test(line) ? `'${line}` : line;
}
