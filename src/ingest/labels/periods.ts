import type { CountDate } from "../../demography/core/index.js";
import { fold } from "./words.js";

/** A year, several years, or a day. */
export interface Period {
  readonly year: number;
  readonly lastYear: number;
  /** Where the label is a day. */
  readonly countDate?: CountDate;
  readonly countedOn?: string;
}

const YEAR = String.raw`(1[5-9]\d\d|2[0-2]\d\d)`;
const SINGLE = new RegExp(String.raw`^(?:x|y|yr|year )?${YEAR}(?:[.,]0+|jj00| ?\(?(?:[bepr]|provisional)\)?)?$`);
const SPAN = new RegExp(String.raw`^${YEAR} ?(?:-|/|to) ?(\d{4}|\d\d)$`);
const BORDER_CHANGE = new RegExp(`^${YEAR}([-+])$`);
const YEAR_FIRST = new RegExp(String.raw`^${YEAR}[-/.](\d\d?)[-/.](\d\d?)(?:[t ]00:00.*)?$`);
const YEAR_LAST = new RegExp(String.raw`^(\d\d?)([-/.])(\d\d?)\2${YEAR}$`);
const IN_TEXT = new RegExp(String.raw`(?<![\d.,])${YEAR}(?: ?(?:-|to) ?${YEAR})?(?!\d)`, "g");
const DAYS: Readonly<Record<string, CountDate>> = {
  "01-01": "YEAR_START",
  "06-30": "MID_YEAR",
  "07-01": "MID_YEAR",
  "12-31": "YEAR_END",
};

export function singleYear(year: number): Period {
  return { year, lastYear: year };
}

export function periodNamed(label: string): Period | undefined {
  const text = fold(label);
  const single = SINGLE.exec(text);
  if (single) return singleYear(Number(single[1]));

  const span = SPAN.exec(text);
  if (span) {
    const [year, lastYear] = [Number(span[1]), Number(span[1].slice(0, 4 - span[2].length) + span[2])];
    return lastYear >= year ? { year, lastYear } : undefined;
  }

  // Where the territory changed at new year, "1959-" closes 1958 and "1959+" opens 1959.
  const change = BORDER_CHANGE.exec(text);
  if (change?.[2] === "+") return { ...singleYear(Number(change[1])), countDate: "YEAR_START" };
  if (change) return { ...singleYear(Number(change[1]) - 1), countDate: "YEAR_END" };
  return dayNamed(text);
}

export function dayNamed(text: string): Period | undefined {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return dayOf(Number(iso[1]), Number(iso[2]), Number(iso[3]));
  const local = YEAR_LAST.exec(text);
  if (!local) return undefined;
  const [first, second, year] = [local[1], local[3], local[4]].map(Number);
  if (second > 12) return dayOf(year, first, second);
  // 01/07/2019 is in July or in January, by country.
  return first > 12 || first === second || local[2] === "." ? dayOf(year, second, first) : undefined;
}

/** The years and spans of years that a text mentions, and the text without them. */
export function periodsIn(text: string): { periods: Period[]; rest: string } {
  const labels = new Set(text.match(IN_TEXT));
  return { periods: [...labels].flatMap((label) => periodNamed(label) ?? []), rest: text.replace(IN_TEXT, " ") };
}

function dayOf(year: number, month: number, day: number): Period | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCMonth() !== month - 1) return undefined;
  const countedOn = date.toISOString().slice(0, 10);
  const countDate = DAYS[countedOn.slice(5)] ?? "CENSUS";
  return { ...singleYear(year), countDate, ...(countDate === "CENSUS" && { countedOn }) };
}
