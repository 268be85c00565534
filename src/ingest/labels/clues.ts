// Finds the measure, sex and count date that a title, heading or file name mentions.

import type { CountDate, Measure, Sex } from "../../demography/core/index.js";
import { tableFunctionIn } from "./life-table.js";
import { ratePerIn, withoutUnit } from "./units.js";
import { measureNamed, sexNamed } from "./vocabulary.js";
import { fold, wordsOf } from "./words.js";

const DAYS: readonly (readonly [RegExp, CountDate])[] = [
  [
    /\b(0?1(st|er|o)?\.? (de |of )?(jan|ocak|enero|gennaio)[a-z]*|jan(uary)?\.? ?0?1(st)?\b|(start|beginning) of (the )?year|yil ?basi)/,
    "YEAR_START",
  ],
  [
    /\b(31(st)?\.? (de |of )?(de[cz]|aralik|dic)[a-z]*|dec(ember)?\.? ?31(st)?\b|31\.12\b\.?|end[ -]of[ -](the )?year|year[ -]?end|yil ?sonu)/,
    "YEAR_END",
  ],
  [
    /\b(0?1(st|er|o)?\.? (de |of )?(jul|juil|temmuz|luglio)[a-z]*|july ?0?1(st)?\b|30(th)? june?|june 30|mid[ -]?year|mid(?=-\d{4})|yil ortasi|(average|mean)(?= population)|durchschnittliche(?= bevolkerung)|jahresdurchschnitt)/,
    "MID_YEAR",
  ],
];
const NOT_STORED: readonly (readonly [RegExp, string])[] = [
  [/probabilit|olasili|(?<![a-z])qx(?![a-z])/, "probabilities of dying"],
  [/standardi[sz]ed|age.adjusted/, "standardised rates"],
  [/per ?cent|\(%\)|yuzde/, "percentages"],
  [/literacy|okuma yazma/, "counts by literacy"],
  [/migra[nt]|marriages|divorces|fertility|employ/, "figures on another subject"],
];
export const LIFE_EXPECTANCIES = "life expectancies";
const BY_YEAR_OF_BIRTH =
  /years? of birth|birth.?(year|cohort)|age (at|on) (the )?(end of (the )?year|31 december)|age reached|geburtsjahr|fodelsear|alder vid arets slut|annee de naissance|age atteint|ano de nacimiento|dogum yili|geboortejaar|leeftijd (\()?op 31 december/;
/** "Deaths of the resident population" is of deaths, so the population comes last. */
const PRECEDENCE: readonly Measure[] = ["RATE", "EXPOSURE", "DEATHS", "BIRTHS", "POPULATION"];

export function countDateIn(text: string): CountDate | undefined {
  const days = DAYS.filter(([pattern]) => pattern.test(fold(text)));
  return days.length === 1 ? days[0][1] : undefined;
}

/** Folded text without its mentions of a day or a unit. */
export function withoutQualifiers(text: string): string {
  return DAYS.reduce((rest, [pattern]) => rest.replace(pattern, " "), withoutUnit(text));
}

/** All that a text names, in order of precedence. */
export function measuresIn(text: string): Measure[] {
  const words = wordsWithoutNumbers(text);
  const named = new Set(words.flatMap((word, i) => [word, `${word} ${words[i + 1] ?? ""}`]).map(measureNamed));
  return PRECEDENCE.filter((measure) => named.has(measure));
}

/** Undefined where the text names no measure, or joins two with "and". */
export function measureIn(text: string): Measure | undefined {
  const [words, named] = [wordsWithoutNumbers(text), measuresIn(text)];
  if (named.includes("DEATHS") && (ratePerIn(text) || /\bhiz/.test(words.join(" ")))) return "RATE";
  const joinsTwo = words.some(
    (word, i) => /^(and|ve)$/.test(word) && measureNamed(words[i - 1] ?? "") && measureNamed(words[i + 1] ?? ""),
  );
  return joinsTwo ? undefined : named.at(0);
}

function wordsWithoutNumbers(text: string): string[] {
  return wordsOf(text.replace(/(per [\d ,.]+) population/i, "$1").replace(/\d/g, " "));
}

/** What a text says its figures are, if that is something that is not stored. */
export function otherSubjectIn(text: string): string | undefined {
  if (tableFunctionIn(text) === "ex") return LIFE_EXPECTANCIES;
  return NOT_STORED.find(([pattern]) => pattern.test(fold(text)))?.[1];
}

/** Whether a text says that its ages are those of birth cohorts, and not those at the last birthday. */
export function isByYearOfBirth(text: string): boolean {
  return BY_YEAR_OF_BIRTH.test(fold(text));
}

/** Whether a heading is that of a column of birth cohorts. */
export function namesCohorts(heading: string): boolean {
  return isByYearOfBirth(heading) || /cohort/i.test(heading);
}

/** The one sex that a text names. */
export function sexIn(text: string): Sex | undefined {
  const initial = initialBesideMeasure(text);
  if (initial) return sexNamed(initial);
  // "man" is in too many other phrases, and "persons" is as often a unit.
  const words = wordsOf(text).filter((word) => (word.length > 2 || /\p{Script=Han}/u.test(word)) && word !== "man");
  const [female, male] = (["FEMALE", "MALE"] as const).map((sex) => words.some((word) => sexNamed(word) === sex));
  if (female !== male) return female ? "FEMALE" : "MALE";
  return words.includes("both") ? "TOTAL" : undefined;
}

/** A lone letter is a sex only in a name such as "Deaths F" or "m_exposure.csv". */
function initialBesideMeasure(text: string): string | undefined {
  const words = wordsOf(text.replace(/(\.[a-z]{2,4})+$/i, ""));
  const places = words.length === 2 ? words : /_[fm](\.\w+)+$/i.test(text) ? words.slice(-1) : [];
  return words.some(measureNamed) ? places.find((word) => /^[fm]$/.test(word)) : undefined;
}
