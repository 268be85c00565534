import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { HIGHEST_AGE } from "../../demography/core/index.js";
import { needs } from "../source.js";
import { wholeNamed } from "./vocabulary.js";
import { fold, LONGEST_LABEL, splitCoded, vocabulary, withoutNoteNumbers } from "./words.js";

/** Equal groups are one object. */
export interface AgeGroup {
  readonly from: number;
  /** The exact age at which it ends; Infinity when open; null when the label gives only its start. */
  readonly end: number | null;
  /** Labelled ">84" or "over 85", which leaves it to the other groups whether `from` is in it. */
  readonly isAbove?: true;
}

/** `OLDER` is an open group that begins wherever the others end. `999` is an office's code for one of the first two. */
export type Age = AgeGroup | "TOTAL" | "UNKNOWN" | "OLDER" | "999";

const specialNamed = vocabulary({
  TOTAL:
    "all ages, all age groups, total age, age total, total all ages, all ages total, tüm yaşlar, bütün yaşlar, todas las edades, tous âges, alder i alt, totalt ålder, alle leeftijden, totaal leeftijd",
  UNKNOWN:
    "unknown age, age unknown, age not stated, bilinmeyen yaş, yaşı bilinmeyen, alter unbekannt, edad desconocida, uoplyst alder, edad ignorada, edad no especificada, idade ignorada, âge inconnu, okänd ålder, 연령미상, 年齢不詳",
  OLDER: "y open, open ended age class",
});

/** A spreadsheet's mark for text, or the column's name repeated in each label. */
const LEAD_IN = /^'|^age [a-z ]*[,:] /;
/** "1-year" is not the open group "1-". */
const HYPHENATED_UNIT = /(?<=\d)-(?=[a-z])/g;
const UNITS =
  /(?<![a-z])(years?|yrs?|y|old|of age|aged?|ages|from|yas|yasinda|yasindan|yasin|yasi|jahr|jahren?|jahrige|ans?|anos?|anni|jaar|aa?r|lata?|de|let|rok[uy]?|eves|vuotta|\p{Script=Cyrillic}*(?:лет|год|рок|рік)\p{Script=Cyrillic}*)(?![a-z])/gu;
/** East Asian labels, as Western ones: "85歳以上" is "85+". */
const EASTERN = (
  [
    ["세|歳|才|岁|歲|周", ""],
    ["及?以上|이상", "+"],
    ["(\\d+) ?(?:未満|미만)", "<$1"],
  ] as const
).map(([words, meaning]) => [new RegExp(words.normalize("NFKD"), "g"), meaning] as const);
const OR_MORE =
  "over|above|older|more|up|uzeri|ustu|yukari|yukarisi|daha yukari|mehr|alter|plus|mas|mais|piu|oltre|ouder|derover|eldre|aldre|wiecej|vice|viac|starsi|felett|daruber|meer|старше|более|больше|p|\\+";
const FORMS: readonly (readonly [RegExp, (first: number, second: number) => [from: number, end: number | null]])[] = [
  [/^(\d+)(?:[.,]0+)?$/, (from) => [from, null]],
  [/^(\d+) ?(?:-|to) ?(?:999|ω|inf|omega)$/, (from) => [from, Infinity]],
  [/^(\d+) ?(?:-|~|to|t|bis|a|ile|tot|\.\.| ) ?(\d+)$/, (from, to) => [from, to + 1]],
  [/^(\d+) ?(?:to under|to less than|and under|bis unter|- ?<|to <) ?(\d+)$/, (from, end) => [from, end]],
  [/^\[(\d+) ?[,;-] ?(\d+)\)$/, (from, end) => [from, end]],
  [
    new RegExp(
      String.raw`^(\d+) ?(?:-|~|(?:(?:and|or|&|ve|und|u\.|oder|a|и|et|ou|o|y|e|i|en|of|og|och|eller) )?(?:${OR_MORE}))$`,
    ),
    (from) => [from, Infinity],
  ],
  [/^\[(\d+) ?[,;] ?inf[)\]]$/, (from) => [from, Infinity]],
  [/^(?:>=|≥|ge|\+) ?(\d+)$/, (from) => [from, Infinity]],
  [
    /^(?:<|lt|under|less than|below|unter|moins|menos|menor|menores|meno di|jonger dan|до|моложе) ?(\d+)$/,
    (end) => [0, end],
  ],
  [/^(\d+) (?:kucuk|alti)$/, (end) => [0, end]],
  [/^(?:<= ?|≤ ?|- |fino a )(\d+)$/, (to) => [0, to + 1]],
];
const ABOVE = /^(?:>|gt|over|above|more than|older than|uber) ?(\d+)$/;
const INFANTS = /^(under|less than) one$|^infants?$|^moins d.un$|^(0 ?- ?11|(<|under) ?12) months$/;
/** A label's place in its list: "02_1 a 9", "3. 5-9", "c) 5-9". */
const NUMBERING = /^(?:\d{1,3}|[a-z])(?:_|[.)] ?(?=\D)|[.)] )(?=.*[^\d])/i;
/** A footnote's number after a whole label: "0 years 7". */
const NOTED = /\d.* (years?|over|older)( \d\d?)+$/i;
/** PxWeb's code before a label: "105+ 105 years or older". */
const LEADING_CODE = /^\d{3}\S* (?=\d)/;
const MONTH =
  "(?:jan|feb|mar|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|oca|sub|nis|haz|tem|agu|eyl|eki|kas|ara)[a-z]*";
const DATE = new RegExp(String.raw`^(\d+[-./ ]+${MONTH}.*|${MONTH}[-./ ]+\d+|\d+[-./]\d+[-./]\d+.*|[34]\d{4})$`);

const groups = new Map<string, AgeGroup>();

export function ageGroup(from: number, end: number | null): AgeGroup {
  const key = `${from} ${end}`;
  const group = groups.get(key) ?? { from, end };
  groups.set(key, group);
  return group;
}

export function ageNamed(label: string): Age | undefined {
  if (label.length > LONGEST_LABEL) return undefined;
  const bare = withoutNoteNumbers(label);
  if (NOTED.test(label)) return uncodedAge(bare);
  return (
    uncodedAge(label) ??
    uncodedAge(splitCoded(label)?.[1] ?? label.replace(LEADING_CODE, "")) ??
    (NUMBERING.test(label) ? uncodedAge(label.replace(NUMBERING, "")) : undefined) ??
    (/ .* /.test(label) && bare !== label ? specialAge(bare) : undefined)
  );
}

function specialAge(label: string): Age | undefined {
  const age = uncodedAge(label);
  return typeof age === "string" ? age : undefined;
}

/** ">84" after "80-84" and "over 85" after "80-84" both begin at 85, and ">85" after "85" begins at 86. */
export function settledAmong(others: readonly (Age | undefined)[], age: Age): Age {
  if (typeof age === "string" || !age.isAbove) return age;
  const bound = age.from;
  const closed = others.filter((other): other is AgeGroup => typeof other === "object" && other.end !== Infinity);
  // "80-85" names the birthday at which it ends.
  const isTaken = closed.some(({ from, end }) => from === bound || (end === bound + 1 && (bound - from) % 5 !== 0));
  const isNext = closed.some(({ from, end }) => (end ?? from + 1) === bound);
  return ageGroup(isTaken || (!isNext && bound % 5 === 4) ? bound + 1 : bound, Infinity);
}

function uncodedAge(label: string): Age | undefined {
  const name = fold(label)
    .replace(LEAD_IN, "")
    .replace(/^\[([^,;]*)\]$/, "$1");
  const text = EASTERN.reduce((rest, [words, meaning]) => rest.replace(words, meaning), name)
    .replace(HYPHENATED_UNIT, " ")
    .replace(UNITS, " ")
    .replace(/ +/g, " ")
    .trim();
  if (INFANTS.test(text)) return ageGroup(0, 1);
  if (!/\d/.test(text)) return wholeNamed(name) ?? specialNamed(name);
  if (name === "999") return name;
  const above = Number(ABOVE.exec(text)?.[1]);
  if (above < HIGHEST_AGE) return { from: above, end: Infinity, isAbove: true };
  for (const [form, bounds] of FORMS) {
    const match = form.exec(text);
    if (!match) continue;
    const [from, end] = bounds(Number(match[1]), Number(match[2]));
    const isPossible = end === null || end === Infinity || (end > from && end <= HIGHEST_AGE + 1);
    return isPossible && from <= HIGHEST_AGE ? ageGroup(from, end) : undefined;
  }
  return undefined;
}

/** A row that describes the ages, as yearbooks put below them. */
export function isAgeStatistic(label: string): boolean {
  return /^((mean|median|average|modal) age|(ortalama|ortanca|medyan) yas)/.test(fold(label));
}

export function readAge(label: string): Age {
  const age = ageNamed(label);
  if (age) return age;
  // As a heading, these words would name a measure or a sex.
  if (/^((total|all) (deaths|population)|t)$/.test(fold(label))) return "TOTAL";
  refuseDate(label);
  const message = `The age is ${quote(label)}; write it as 0, 1-4 or 85+, from 0 to ${HIGHEST_AGE}, or map it with the labels of columns.`;
  throw needs("columns", "INVALID_VALUE", message);
}

/** 5-9 becomes 5 September in one country and 9 May in another, so the date does not give the group back. */
export function refuseDate(label: string): void {
  if (!DATE.test(fold(label))) return;
  const message = `The age ${quote(label)} is a date: a spreadsheet has changed a group such as 5-9. Download the file again, or say which group it was with columns.`;
  throw needs("columns", "AGE_READ_AS_DATE", message);
}

/** `width` is the cell of a width column, where an empty one marks the open interval. */
export function withWidth(age: Age, width: string): Age {
  if (typeof age === "string") return age;
  if (/^(|\.|na|n\/a|nan|null|inf.*|open|\+|-1?)$/i.test(width)) return ageGroup(age.from, age.end ?? Infinity);
  const years = Number(width.replace(",", "."));
  if (!(Number.isInteger(years) && years > 0 && years <= HIGHEST_AGE)) {
    throw new Problem(
      "INVALID_VALUE",
      `The width is ${quote(width)}; write whole years, or nothing for the open interval.`,
    );
  }
  if (age.end !== null && age.end !== age.from + years) {
    throw new Problem("INVALID_VALUE", `The group from age ${age.from} is not ${width} years wide.`);
  }
  return ageGroup(age.from, age.from + years);
}
