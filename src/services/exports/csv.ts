import { stringify } from "csv-stringify/sync";
import { asSpreadsheetText } from "../../common/spreadsheet-text.js";
import type { Cell, LongReport, Report } from "./report.js";

/** Without it, Excel reads UTF-8 as a legacy encoding. */
const BYTE_ORDER_MARK = "\uFEFF";

export function csvOf(report: Report): Buffer {
  return Buffer.from(head(report) + lines(report.rows));
}

export async function* csvInParts(report: LongReport): AsyncGenerator<string> {
  yield head(report);
  for await (const rows of report.parts) yield lines(rows);
}

/** The notes come first, as lines that start with `#`. */
function head({ notes, columns }: Report | LongReport): string {
  const comments = notes.map(([label, value]) => `# ${label},${lines([[value]])}`);
  return `${BYTE_ORDER_MARK}${comments.join("")}${columns.join(",")}\r\n`;
}

function lines(rows: readonly (readonly Cell[])[]): string {
  return stringify([...rows] as Cell[][], {
    quoted_string: true,
    record_delimiter: "windows",
    cast: { string: asSpreadsheetText },
  });
}
