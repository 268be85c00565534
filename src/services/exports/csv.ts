import { stringify } from "csv-stringify/sync";
import { asSpreadsheetText } from "../../common/spreadsheet-text.js";
import type { Cell, Report } from "./report.js";

/** Without it, Excel reads UTF-8 as a legacy encoding. */
const BYTE_ORDER_MARK = "\uFEFF";

/** The notes come first, as lines that start with `#`. */
export function csvOf({ notes, columns, rows }: Report): Buffer {
  const comments = notes.map(([label, value]) => `# ${label},${lines([[value]])}`);
  return Buffer.from(`${BYTE_ORDER_MARK}${comments.join("")}${columns.join(",")}\r\n${lines(rows)}`);
}

function lines(rows: readonly (readonly Cell[])[]): string {
  return stringify([...rows] as Cell[][], {
    quoted_string: true,
    record_delimiter: "windows",
    cast: { string: asSpreadsheetText },
  });
}
