import { checkName } from "../../common/names.js";
import { normaliseCause } from "../../demography/causes/index.js";
import { wholeNamed } from "./vocabulary.js";
import { fold, vocabulary } from "./words.js";

/** Four-character ICD-10 codes as numbers, from A00.0 = 0, until before `end`. */
export type CodeSpan = readonly [from: number, end: number];

const CODE = String.raw`([A-Z])(\d\d)\.?(\d)?`;
const SPAN = new RegExp(`^${CODE}(?:-${CODE})?$`);
const CODES_LAST = /^(?<name>.*)\((?<codes>[^()]*)\)$/s;
const CODES_FIRST = /^(?<codes>[A-Z]\d\d[A-Z\d.,-]*):? (?<name>\p{L}{2}.*)$/su;
const A = "A".charCodeAt(0);
const allCausesNamed = vocabulary({
  ALL: "aaa, all causes, all cause, all causes of death, all deaths, total deaths, tüm nedenler, bütün nedenler, toutes causes, all causes all ages, alle todesursachen, todas las causas, todas as causas, tutte le cause, samtliga dödsorsaker, alle dødsårsaker, totaal alle doodsoorzaken, все причины",
});

/** Stems of the commonest causes' names. */
const DISEASE =
  /suicid|self.?(harm|inflicted)|homicid|assault|cancer|neoplas|tumou?r|circulator|cardiovasc|ischa?emic|heart disease|cerebrovasc|stroke|respirator|pneumoni|influenza|diabet|dementia|alzheimer|tubercul|overdose|poisoning|drowning|accident|injur|\bdiseases?\b|intihar|kanser|hastalik|selbstbeschadigung|selbstmord|suizid|krebs|neubildung|krankheit|unfall|maladie|enfermedad|malatti|doenca|sjukdom|sjalvmord|selvmord|sygdom|ziekte|zelfdoding|nowotwor|(from|due to|involving|with|por) covid|covid.?(19)? deaths/;
const ALL_CAUSES = /all.?causes?|any cause|toutes causes|todas las causas|alle todesursachen|tum nedenler/;

/** Whether a text names a cause of death in words or by a range of ICD-10 codes, and does not say "all causes". */
export function mentionsCause(text: string): boolean {
  const folded = fold(text).replace(/(centers?|centre) for disease \w+|burden of disease/g, "");
  return !ALL_CAUSES.test(folded) && (DISEASE.test(folded) || /\b[A-Z]\d\d ?[-–] ?[A-Z]\d\d\b/.test(text));
}

/** Null for all causes together. A label that begins or ends with its ICD-10 codes is stored as those codes. */
export function readCause(label: string): string | null {
  const { name = label, codes = label } = (CODES_LAST.exec(label) ?? CODES_FIRST.exec(label))?.groups ?? {};
  const spans = spansOf(codes);
  const isAll = (text: string): boolean => wholeNamed(text) === "TOTAL" || allCausesNamed(text) !== undefined;
  if (label === "" || isAll(label) || (spans && isAll(name))) return null;
  if (spans && !/\b(excl|except|other than|hariç)/i.test(name)) return listOf(codes).map(normaliseCause).join(",");
  const cause = normaliseCause(label.replace(/\s+/g, " "));
  checkName(cause, "The cause");
  return cause;
}

/** Whether a label can only name a cause: it has ICD-10 codes, or says "all causes". */
export function namesCause(label: string): boolean {
  const codes = (CODES_LAST.exec(label) ?? CODES_FIRST.exec(label))?.groups?.codes ?? label;
  return allCausesNamed(label) !== undefined || (codes.includes("-") && spansOf(codes) !== null);
}

/** Null unless the text is a list of ICD-10 codes and ranges. */
export function spansOf(text: string): CodeSpan[] | null {
  const spans: CodeSpan[] = [];
  for (const item of listOf(text)) {
    const match = SPAN.exec(item);
    if (!match) return null;
    const [first, last] = [match.slice(1, 4), match[4] ? match.slice(4, 7) : match.slice(1, 4)];
    spans.push([numberOf(first, 0), numberOf(last, 9) + 1]);
  }
  return spans.every(([from, end]) => from < end) ? spans : null;
}

/** The stored form of some spans: "I20,I251-I259". */
export function describeSpans(spans: readonly CodeSpan[]): string {
  return spans
    .map(([from, end]) => {
      const length = from % 10 === 0 && end % 10 === 0 ? 3 : 4;
      const [first, last] = [from, end - 1].map((code) => codeOf(code).slice(0, length));
      return first === last ? first : `${first}-${last}`;
    })
    .join(",");
}

export function withoutSpans(spans: readonly CodeSpan[], removed: readonly CodeSpan[]): readonly CodeSpan[] {
  return removed.reduce(
    (left, [cutFrom, cutEnd]) =>
      left
        .flatMap(([from, end]): CodeSpan[] => [
          [from, Math.min(end, cutFrom)],
          [Math.max(from, cutEnd), end],
        ])
        .filter(([from, end]) => from < end),
    spans,
  );
}

/** The label of a list's "all other" row, which is worked out afresh wherever its heading is there too. */
export function restOf(codes: string): string {
  return `Rest of ${codes}`;
}

function listOf(text: string): string[] {
  return text.toUpperCase().replace(/[\s*]/g, "").replaceAll("–", "-").split(/[,;]/);
}

function numberOf([letter, category, digit]: readonly (string | undefined)[], absentDigit: number): number {
  return ((letter ?? "A").charCodeAt(0) - A) * 1000 + Number(category) * 10 + Number(digit ?? absentDigit);
}

function codeOf(code: number): string {
  return String.fromCharCode(A + Math.floor(code / 1000)) + `${code % 1000}`.padStart(3, "0");
}
