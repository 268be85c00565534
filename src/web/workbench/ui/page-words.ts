// The API's messages name its own arguments and codes. A page's reader knows its controls, and the populations' names.

const CONTROLS: Readonly<Record<string, string>> = {
  absentRows: "An age without a row",
  censusDate: "Day of the census",
  countDate: "People were counted on",
  countUnit: "A count of 1 stands for",
  decimalMark: "Numbers are written",
  excludeYears: "Years left out",
  fullBy: "In full by",
  halfLife: "Half-life",
  illDefined: "Ill-defined deaths",
  lastAge: "The highest age",
  poolYears: "Pool",
  ratePer: "Rates are per",
};
const VALUES: Readonly<Record<string, string>> = {
  CLOSED: "Leaves older people out",
  MISSING: "Is not known",
  OPEN: "Holds everyone older",
  SPREAD: "Spread",
  ZERO: "Had no deaths",
};
const WORDS = new Map(Object.entries({ ...CONTROLS, ...VALUES }));
const API_WORD = new RegExp(`(?<![\\w"])\`?(${[...WORDS.keys()].join("|")})\`?(?![\\w"])`, "g");
/** A word that stands where a population would: before "has", or after "of". A year may stand there too. */
const MAY_BE_CODE = /(?<=^|\s)[^\s"]+(?= (?:has|covers)\b)|(?<=\b(?:of|for|on|towards) )(?![\d-]+\b)[\w-]+/g;

let names: ReadonlyMap<string, string> = new Map();

export function learnNames(populations: readonly { code: string; name: string }[]): void {
  names = new Map(populations.map(({ code, name }) => [code, name]));
}

export function inPageWords(message: string): string {
  return message
    .replace(MAY_BE_CODE, (word) => names.get(word) ?? word)
    .replace(API_WORD, (_, word: string) => `“${WORDS.get(word)}”`);
}
