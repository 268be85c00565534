/** Where a cell can begin with a formula's sign: at the start, and after a semicolon, at which many locales split a CSV line. */
const BEFORE_FORMULA = /(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

/** Text that a CSV cell can hold safely. A spreadsheet runs a cell that looks like a formula, even in quotes, unless an apostrophe leads it. */
export function asSpreadsheetText(text: string): string {
  return text.replace(/[\t\r\n]+/g, " ").replace(BEFORE_FORMULA, "'");
}
