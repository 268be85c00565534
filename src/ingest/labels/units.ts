// What a figure of 1 stands for.
import { fold, splitCoded, wordsOf } from "./words.js";

export type UnitKind = "COUNT" | "RATE" | "PERCENT";

const PER =
  /\b(?:per|pour|por|je|pr\.?|na|auf) ?(1(?:[ ,.']?0)+|thousand|mille|100k|million)\b( (population|persons?|people|inhabitants))?|‰|\b(yuz )?binde\b/;
const THOUSANDS =
  /\b(in )?thousands\b(?! of (?!persons|people|inhabitants|residents|deaths|births))|\((thousand|bin|'?000s?|x? ?1[ ,.]?000s?)( persons| people)?\)|'000s?\b|\b000s\b|\bbin kisi\b|\bin 1[ ,.]?000s?\b|\bths\b|\btausend\b|\bmilliers\b|\b(en miles|miles de personas|migliaia|milhares|tusental|x ?1 ?000)\b|тыс\.|千人/;
const MILLIONS =
  /\b(in )?millions\b(?! of (?!persons|people|inhabitants|residents))|\((million|milyon)( persons| people| kisi)?\)/;
const PROSE =
  /\b(tens|hundreds) of \w+|(?<!\bin |\()\b(thousands|millions) (?!of (persons|people|inhabitants|residents)\b(?! [a-z])|by |at |on |and |per )(?=[a-z])/g;
const UNIT_WORDS: readonly (readonly [UnitKind, RegExp])[] = [
  ["PERCENT", /^(%|per|cent|percent|percentages?|pc|share|distribution|yuzde|prozent)$/],
  ["RATE", /^(rates?|rt|hiz|oran)$/],
  ["COUNT", /^(numbers?|nr|counts?|absolute|sayi|anzahl|antal|nombre|thousand|million)$/],
];
const MULTIPLIERS = new Map([
  ["3", "thousands"],
  ["6", "millions"],
]);
const LEAD_IN = /^(units?|birim) ?:|^in\b/;

/** The number of person-years that a rate is per. */
export function ratePerIn(text: string): number | undefined {
  const match = PER.exec(fold(text));
  if (!match) return undefined;
  if (/100k|yuz/.test(match[0])) return 100_000;
  return match[1] === "million" ? 1e6 : Number(match[1]?.replace(/\D/g, "")) || 1000;
}

/** What a count of 1 stands for, where the text says that it is more. */
export function countUnitIn(text: string): number | undefined {
  const rest = fold(text).replace(PER, "");
  const power = /^\(?10\^(\d)\)?$/.exec(rest)?.[1];
  if (power) return 10 ** Number(power);
  if (THOUSANDS.test(rest)) return 1000;
  return MILLIONS.test(rest) ? 1e6 : undefined;
}

/** The same for a title, where "thousands died" is prose: a unit is set apart, or follows "in". */
export function countUnitInTitle(text: string): number | undefined {
  return countUnitIn(fold(text).replace(PROSE, " "));
}

/** Folded text without its mention of a unit. */
export function withoutUnit(text: string): string {
  return text.replace(PER, " ").replace(THOUSANDS, " ").replace(MILLIONS, " ");
}

/** The words for a cell in a column of units. SDMX gives a multiplier as a power of ten. */
export function unitOf(heading: string, cell: string): string {
  const name = splitCoded(cell)?.[1] ?? cell;
  return (/mult/i.test(heading) && MULTIPLIERS.get(name)) || name;
}

/** The kind of unit that a label names, if that is all that it says. */
export function unitNamed(label: string): UnitKind | undefined {
  const words = wordsOf(withoutUnit(fold(label)).trim().replace(LEAD_IN, ""));
  // Eurostat's code for persons, and not the start of "per cent".
  if (words.join() === "per") return "COUNT";
  if (words.length > 0) return UNIT_WORDS.find(([, word]) => words.every((each) => word.test(each)))?.[0];
  if (ratePerIn(label)) return "RATE";
  return countUnitIn(label) ? "COUNT" : undefined;
}
