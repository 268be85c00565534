import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import type { Measure } from "../../demography/core/index.js";
import type { Notes } from "../notes.js";
import { type FileOptions, needs } from "../source.js";

export type DecimalMark = NonNullable<FileOptions["decimalMark"]>;

const MISSING =
  /^(|\.{1,6}|…|:( ?[a-z]{1,3})?|#?n\/?a|n\.a\.|nan|null|none|missing|unreliable|not (applicable|available)|\\n|\[[uwxz]\]|z|\/|·)$/i;
const SUPPRESSED = /^(suppressed|confidential|gizli|x|c|\*+|: ?[a-z]{0,3}@?c|\[c\]|\(c\)|< ?\d+)$/i;
const DASH = /^[-–—−－]$/;
/** Eurostat's letters after a space, or a footnote mark. Not m or k, which may be millions or thousands. */
const FLAG = /( [bdefinprsu]{1,4}| ?\*+| ?\([a-z\d]\)| ?\[[a-z]\]| ?[†‡¹²³⁴-⁹]+⁾?| \d\))$/;
const FULL_WIDTH = /[０-９，．]+/g;
const WHOLE = /^\d+$/;
const PLAIN = /^\d+(?:\.\d+)?$/;
const SPACED_THOUSANDS = /^\d{1,3}([\s'’]\d{3})+([.,]\d+)?$/;
const FORMS: Readonly<Record<DecimalMark, RegExp>> = {
  POINT: /^[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|[1-9]\d{0,2}(,\d\d)*(,\d{3})+(\.\d*)?)$/i,
  COMMA: /^[+-]?((\d+(,\d*)?|,\d+)(e[+-]?\d+)?|[1-9]\d{0,2}(\.\d{3})+(,\d*)?)$/i,
};
/** This is a number under either mark, and is how a workbook's fractions arrive. */
const SCIENTIFIC = /^-?\d(\.\d+)?e[+-]\d+$/;
/** Far above any population, and far below where sums and squares overflow. */
const LARGEST_VALUE = 1e15;
const LONGEST_NUMBER = 400;

export function isNumber(cell: string): boolean {
  if (smallCount(cell) >= 0 || PLAIN.test(cell)) return true;
  const digits = bare(cell);
  return FORMS.POINT.test(digits) || FORMS.COMMA.test(digits);
}

/** A number, or a sign that stands in place of one. */
export function isFigure(cell: string): boolean {
  return cell !== "" && (isNumber(cell) || MISSING.test(cell) || SUPPRESSED.test(cell) || DASH.test(cell));
}

/** The decimal mark that a number proves its file to have: "1.5" and "1.234.567" do, and "1.234" does not. */
export function markShownBy(cell: string): DecimalMark | undefined {
  if (WHOLE.test(cell) || SCIENTIFIC.test(cell)) return undefined;
  const digits = bare(cell);
  const [point, comma] = [FORMS.POINT.test(digits), FORMS.COMMA.test(digits)];
  if (point === comma) return undefined;
  return point ? "POINT" : "COMMA";
}

/** The numbers among some cells, near enough to judge their size by. */
export function roughNumbers(cells: readonly string[], mark: DecimalMark | undefined): number[] {
  return cells.filter(isNumber).map((cell) => {
    if (SCIENTIFIC.test(cell)) return Number(cell);
    const digits = bare(cell);
    if (!mark) return Number(digits.replace(/[.,]/g, ""));
    return parseWith(mark, digits);
  });
}

export interface NumberStyle {
  /** Omitted where no number in the table shows it. */
  readonly mark?: DecimalMark;
  readonly delimiter: string | null;
}

/** Gives NaN for a cell that is missing or suppressed. */
export function numberReader(
  style: NumberStyle,
  notes: Notes,
): (cell: string, measure: Measure, scale: number) => number {
  const plain = style.mark === "POINT" ? PLAIN : WHOLE;

  function markOf(digits: string, measure: Measure, scale: number): DecimalMark {
    if (style.mark) return style.mark;
    if (!/[.,]/.test(digits)) return "POINT";
    const hasPoint = digits.includes(".");
    // No rate reaches a thousand per thousand.
    if (measure === "RATE" && scale >= 1e-3) return hasPoint ? "POINT" : "COMMA";
    if (hasPoint && style.delimiter === "," && (measure === "EXPOSURE" || measure === "RATE")) {
      notes.say(
        "DECIMALS_ASSUMED",
        `The point in ${digits} is taken as a decimal point. If it is not, set decimalMark to COMMA.`,
      );
      return "POINT";
    }
    if (!hasPoint && style.delimiter === ",") {
      notes.say(
        "THOUSANDS_ASSUMED",
        `The comma in ${digits} is taken to separate thousands. If it does not, set decimalMark to COMMA.`,
      );
      return "POINT";
    }
    const message = `${digits} may be ${digits.replace(/[.,]/, "")} or a decimal fraction, and no other number in the file tells which. Set decimalMark to POINT or COMMA.`;
    throw needs("decimalMark", "AMBIGUOUS_NUMBER", message);
  }

  function readSign(cell: string, measure: Measure): number {
    if (SUPPRESSED.test(cell)) {
      notes.count("CELLS_SUPPRESSED", () => `A suppressed cell, ${quote(cell)}, is stored as missing, not as zero.`);
    } else if (DASH.test(cell) && measure !== "RATE") {
      notes.say("DASH_AS_ZERO", "A dash in place of a count is read as zero.");
      return 0;
    } else if (!MISSING.test(cell) && !DASH.test(cell)) {
      throw new Problem(
        "INVALID_VALUE",
        `The ${measure.toLowerCase()} cell is ${quote(cell)}, which is not a number such as 1234.5.`,
      );
    }
    return NaN;
  }

  function readDigits(cell: string, measure: Measure, scale: number): number {
    if (plain.test(cell) || SCIENTIFIC.test(cell)) return Number(cell);
    const digits = bare(cell);
    if (!(style.mark && FORMS[style.mark].test(digits)) && !isNumber(cell)) return readSign(cell, measure);
    const mark = markOf(digits, measure, scale);
    if (!FORMS[mark].test(digits)) {
      const message = `${quote(cell)} is not written with a decimal ${mark.toLowerCase()}, as the file is read. Write all numbers alike, or set decimalMark.`;
      throw needs("decimalMark", "INVALID_VALUE", message);
    }
    return parseWith(mark, digits);
  }

  return (cell, measure, scale) => {
    const count = scale === 1 ? smallCount(cell) : -1;
    if (count >= 0) return count;
    const value = readDigits(cell, measure, scale);
    if (value < 0 || value * scale > LARGEST_VALUE) {
      const fault = value < 0 ? "and cannot be negative" : "which is impossibly large";
      throw new Problem("INVALID_VALUE", `The ${measure.toLowerCase()} cell is ${quote(cell)}, ${fault}.`);
    }
    // Moving the decimal point must not add digits: 4.1 per 1000 is 0.0041.
    return scale === 1 ? Math.abs(value) : Number((value * scale).toPrecision(15));
  };
}

/** The value of one to nine digits, and otherwise -1. Most cells are such, and this is quicker than a pattern. */
function smallCount(cell: string): number {
  if (cell.length === 0 || cell.length > 9) return -1;
  let count = 0;
  for (let i = 0; i < cell.length; i++) {
    const digit = cell.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return -1;
    count = 10 * count + digit;
  }
  return count;
}

function parseWith(mark: DecimalMark, digits: string): number {
  return Number(mark === "POINT" ? digits.replaceAll(",", "") : digits.replaceAll(".", "").replace(",", "."));
}

function bare(cell: string): string {
  if (cell.length > LONGEST_NUMBER) return "";
  const digits = cell
    .replace(FULL_WIDTH, (text) => text.normalize("NFKC"))
    .replace(FLAG, "")
    .replace("−", "-");
  return SPACED_THOUSANDS.test(digits) ? digits.replace(/[\s'’]/g, "") : digits;
}
