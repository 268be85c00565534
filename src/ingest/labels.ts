import { HIGHEST_AGE } from "../demography/ages.js";
import { quote } from "../demography/names.js";
import { Problem } from "../demography/problem.js";
import type { Sex } from "../demography/sex.js";

export interface AgeGroup {
  readonly from: number;
  /** The exact age at which it ends; Infinity when open; null when the label gives only its start. */
  readonly end: number | null;
}

const SEXES = new Map<string, Sex>([
  ...["female", "females", "f", "women"].map((label) => [label, "FEMALE"] as const),
  ...["male", "males", "m", "men"].map((label) => [label, "MALE"] as const),
  ...["total", "both", "all", "t"].map((label) => [label, "TOTAL"] as const),
]);
const MISSING = new Set(["", ".", "..", "na", "n/a", "nan", "null"]);
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Far above any population, and far below where sums and squares overflow. */
const LARGEST_VALUE = 1e15;

export function readSex(label: string): Sex {
  const sex = SEXES.get(label.toLowerCase());
  if (!sex) throw invalidValue(`The sex is ${quote(label)}; write female, male or total.`);
  return sex;
}

export function readYear(label: string): number {
  if (!/^[12]\d{3}(\.0+)?$/.test(label))
    throw invalidValue(`The year is ${quote(label)}; write one year, such as 2019.`);
  return Number(label);
}

/** Null for an unknown age. `width` is the cell of a width column, where an empty one marks the open interval. */
export function readAge(label: string, width?: string): AgeGroup | null {
  if (/^(unknown|unk)$/i.test(label)) return null;
  const [, start, plus, finish] = /^(\d+)(?:\.0+)?\s*(?:(\+)|[-–]\s*(\d+))?$/.exec(label) ?? [];
  const from = Number(start);
  const labelled = plus ? Infinity : finish ? Number(finish) + 1 : null;
  if (!(from <= HIGHEST_AGE) || (finish && !(from <= Number(finish) && Number(finish) <= HIGHEST_AGE))) {
    throw invalidValue(`The age is ${quote(label)}; write it as 0, 1-4 or 85+, from 0 to ${HIGHEST_AGE}.`);
  }
  if (width === undefined || (labelled !== null && isMissing(width))) return { from, end: labelled };

  const years = isMissing(width) || /^inf/i.test(width) ? Infinity : readNumber(width, "width");
  if (years !== Infinity && !(Number.isInteger(years) && years > 0 && years <= HIGHEST_AGE)) {
    throw invalidValue(`The width is ${quote(width)}; write whole years, or nothing for the open interval.`);
  }
  if (labelled !== null && labelled !== from + years) throw invalidValue(`Age ${label} is not ${width} years wide.`);
  return { from, end: from + years };
}

/** NaN for a missing cell. */
export function readNumber(cell: string, column: string): number {
  if (!DECIMAL.test(cell)) {
    if (isMissing(cell)) return NaN;
    throw invalidValue(`The ${column} cell is ${quote(cell)}, which is not a number such as 1234.5.`);
  }
  const value = Number(cell);
  if (value < 0) throw invalidValue(`The ${column} cell is ${cell}, and cannot be negative.`);
  if (value > LARGEST_VALUE) throw invalidValue(`The ${column} cell is ${cell}, which is impossibly large.`);
  return Math.abs(value);
}

function isMissing(cell: string): boolean {
  return MISSING.has(cell.toLowerCase());
}

function invalidValue(message: string): Problem {
  return new Problem("INVALID_VALUE", message);
}
