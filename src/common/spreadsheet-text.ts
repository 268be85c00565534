const FORMULA_AHEAD = String.raw`(?=[\s"]*[=+\-@＝＋－＠])`;
/** A cell can begin at the start of a text, and after a semicolon, at which many locales split a CSV line. */
const CELL_START = "(?<=^|;)";
const UNGUARDED = new RegExp(CELL_START + FORMULA_AHEAD, "g");
const GUARD = new RegExp(`${CELL_START}'${FORMULA_AHEAD}`, "g");

/** Text that a CSV cell can hold safely. A spreadsheet runs a cell that looks like a formula, even in quotes, unless an apostrophe leads it. */
export function asSpreadsheetText(text: string): string {
  return text.replace(/[\t\r\n]+/g, " ").replace(UNGUARDED, "'");
}

/** Takes out the apostrophes that `asSpreadsheetText` put in. */
export function fromSpreadsheetText(cell: string): string {
  return cell.replace(GUARD, "");
}
