const FORMULA_START = /^\s*[=+\-@＝＋－＠]/;

/** Text that a CSV cell can hold safely. A spreadsheet runs a cell that looks like a formula, even in quotes, unless an apostrophe leads it. */
export function asSpreadsheetText(text: string): string {
  const line = text.replace(/[\t\r\n]+/g, " ");
  return FORMULA_START.test(line) ? `'${line}` : line;
}
