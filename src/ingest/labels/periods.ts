import type { CountDate } from "../../demography/core/index.js";
import { fold } from "./words.js";
import { type YearPart, yearPartNamed } from "./year-parts.js";

/** A year, several years, a part of one, or a day. */
export interface Period {
  readonly year: number;
  readonly lastYear: number;
  readonly part?: YearPart;
  /** Where the label is a day. */
  readonly countDate?: CountDate;
  readonly countedOn?: string;
}

const YEAR = String.raw`(1[5-9]\d\d|2[0-2]\d\d)`;
const SINGLE = new RegExp(
  String.raw`^(?:x|y|yr|year )?${YEAR}(?:[.,]0+|jj00| ?(?:年|${fold("년")}|г\.?|год)| ?\(?(?:[bepr]|provisional|preliminary)\)?)?$`,
);
const YEAR_AND_PART = new RegExp(String.raw`^${YEAR}[ ,/-]*(\D.*|\d\D.*)$|^(.*?)[ .,/-]+${YEAR}(?: \(provisional\))?$`);
const YEAR_AND_MONTH = new RegExp(`^${YEAR}[-/](0[1-9]|1[0-2])$`);
const SPAN = new RegExp(String.raw`^${YEAR} ?(?:-|/|to) ?(\d{4}|\d\d)$`);
const BORDER_CHANGE = new RegExp(`^${YEAR}([-+])$`);
const YEAR_FIRST = new RegExp(String.raw`^${YEAR}[-/.](\d\d?)[-/.](\d\d?)(?:[t ]00:00.*)?$`);
const YEAR_LAST = new RegExp(String.raw`^(\d\d?)([-/.])(\d\d?)\2${YEAR}$`);
const IN_TEXT = new RegExp(String.raw`(?<![\d.,])${YEAR}(?: ?(?:-|/|to) ?${YEAR}|[-/]\d\d(?![-/.]\d))?(?!\d)`, "g");
const DAYS: Readonly<Record<string, CountDate>> = {
  "01-01": "YEAR_START",
  "06-30": "MID_YEAR",
  "07-01": "MID_YEAR",
  "12-31": "YEAR_END",
};

const DAY_MILLISECONDS = 86_400_000;
/** Beyond this many years, the "03" of "1995-03" is a month. */
const LONGEST_SHORT_SPAN = 6;

/** Whether a label says that its year is not over: "2024 (provisional and partial)". */
export function isUnfinished(label: string): boolean {
  return /\d{4}.*\b(partial|incomplete|to date|ytd)\b/i.test(label);
}

export function singleYear(year: number): Period {
  return { year, lastYear: year };
}

export function periodNamed(label: string): Period | undefined {
  const text = fold(label);
  const single = SINGLE.exec(text);
  if (single) return singleYear(Number(single[1]));

  const span = SPAN.exec(text);
  if (span) {
    const [year, written] = [Number(span[1]), Number(span[1].slice(0, 4 - span[2].length) + span[2])];
    // "1998/00" ends in the next century.
    const lastYear = span[2].length === 2 && year - written > 100 - LONGEST_SHORT_SPAN ? written + 100 : written;
    if (lastYear >= year) return { year, lastYear };
  }

  const month = YEAR_AND_MONTH.exec(text);
  if (month) return { ...singleYear(Number(month[1])), part: { index: Number(month[2]), perYear: 12 } };
  const divided = YEAR_AND_PART.exec(text);
  const part = divided && yearPartNamed(divided[2] ?? divided[3]);
  if (part) return { ...singleYear(Number(divided[1] ?? divided[4])), part };

  // Where the territory changed at new year, "1959-" closes 1958 and "1959+" opens 1959.
  const change = BORDER_CHANGE.exec(text);
  if (change?.[2] === "+") return { ...singleYear(Number(change[1])), countDate: "YEAR_START" };
  if (change) return { ...singleYear(Number(change[1]) - 1), countDate: "YEAR_END" };
  return dayNamed(text);
}

export function dayNamed(text: string): Period | undefined {
  const date = dateOf(text);
  if (!date) return undefined;
  const countedOn = date.toISOString().slice(0, 10);
  const countDate = DAYS[countedOn.slice(5)] ?? "CENSUS";
  return { ...singleYear(date.getUTCFullYear()), countDate, ...(countDate === "CENSUS" && { countedOn }) };
}

function dateOf(label: string): Date | undefined {
  const text = label.toLowerCase();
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
  const periods = [...labels].flatMap((label) => {
    const period = periodNamed(label);
    // In running text, "2020-03" is as likely a table's number or an edition as a month.
    return period && !period.part ? period : label.length === "2020-03".length ? singleYear(parseInt(label, 10)) : [];
  });
  return { periods, rest: text.replace(IN_TEXT, " ") };
}

function dayOf(year: number, month: number, day: number): Date | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 ? date : undefined;
}

/**
 * Reads the labels of one column, where they show together what one alone does not: "2005-06" beside "2005-01" is a
 * month, and days that are a month or a quarter apart stand for those.
 */
export function periodsAmong(labels: readonly string[]): (label: string) => Period | undefined {
  if (labels.some((label) => YEAR_AND_MONTH.test(label) && periodNamed(label)?.part)) {
    const months = labels.map((label) => Number(YEAR_AND_MONTH.exec(label)?.[2]));
    const areQuarters = new Set(months).size === 4 && months.every((month) => month % 3 === months[0] % 3);
    return (label) => {
      const [, year, month] = YEAR_AND_MONTH.exec(label)?.map(Number) ?? [];
      return year ? inMonth(year, month, areQuarters) : periodNamed(label);
    };
  }
  if (!edgeOfDays(labels)) return periodNamed;
  const months = labels.flatMap((label) => dateOf(label)?.getUTCMonth() ?? []);
  const areQuarters = months.every((month) => month % 3 === months[0] % 3);
  return (label) => {
    const date = dateOf(label);
    return date ? inMonth(date.getUTCFullYear(), date.getUTCMonth() + 1, areQuarters) : periodNamed(label);
  };
}

/** Whether some labels are the first, or the last, days of four or more different months. */
export function edgeOfDays(labels: readonly string[]): "START" | "END" | undefined {
  const dates = labels.flatMap((label) => dateOf(label) ?? []);
  const years = new Set(dates.map((date) => date.getUTCFullYear()));
  if (new Set(dates.map((date) => date.getUTCMonth())).size < 4 || dates.length < 2 * years.size) return undefined;
  if (dates.every((date) => date.getUTCDate() === 1)) return "START";
  return dates.every((date) => new Date(date.getTime() + DAY_MILLISECONDS).getUTCDate() === 1) ? "END" : undefined;
}

function inMonth(year: number, month: number, isQuarter: boolean): Period {
  const part: YearPart = isQuarter ? { index: Math.ceil(month / 3), perYear: 4 } : { index: month, perYear: 12 };
  return { ...singleYear(year), part };
}
