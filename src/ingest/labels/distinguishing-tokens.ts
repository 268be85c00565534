// Finds the tokens that distinguish some titles, beyond the sexes, years and measures that they name.
import { measureIn, sexIn } from "./clues.js";
import { periodNamed } from "./periods.js";
import { unitNamed } from "./units.js";
import { dimensionNamed, measureNamed, sexNamed, wholeNamed } from "./vocabulary.js";

const NUMBERING = /^(table|tab|tablo|tabelle|tableau|tabla|tabell|sheet|sayfa|feuil|hoja|data|t)[ ._]*[\d.]+[a-z]?\b/i;
const AGE_GROUPING = / ?\b((in|by|nach) )?(age groups|single ages|altersgruppen|abridged)\b/gi;
/** Not the commas and brackets of a list of codes. */
const SEPARATOR = /\n|[,;:] | [-–] |\. (?=\p{Lu})/u;

/** For each list of captions, the words that the others lack; empty where it has none. */
export function distinguishingTokens(titles: readonly (readonly string[])[]): string[] {
  const phrases = titles.map((captions) => [...new Set(captions.flatMap(phrasesOf))]);
  const common = new Set(
    phrases[0].filter((phrase) => !wholeNamed(phrase) && phrases.every((each) => each.includes(phrase))),
  );
  const own = phrases.map((each) => each.filter((phrase) => !common.has(phrase)));
  // "Deaths in Oslo by age" is a name in a sentence, and "North Holland" is a name in full.
  const sentences = own.flatMap((each) => (each.some(measureIn) ? each.filter(measureIn) : "")).map(wordsWithoutTerms);
  const [lead, tail] = [sharedLead(sentences), sharedLead(sentences.map((words) => words.toReversed()))];
  return own.map((each) => {
    const names = each
      .map((phrase) => {
        const words = wordsWithoutTerms(phrase);
        return (measureIn(phrase) ? words.slice(lead, words.length - tail) : words).join(" ");
      })
      .filter((name) => /\p{L}/u.test(name) && !dimensionNamed(name));
    const proper = names.filter((name) => wholeNamed(name) !== "TOTAL");
    const isEcho = (name: string, i: number): boolean => proper.slice(0, i).some((other) => name.includes(other));
    return proper.filter((name, i) => !isEcho(name, i)).join(" ") || (names.at(0) ?? "");
  });
}

function phrasesOf(caption: string): string[] {
  return caption
    .replace(AGE_GROUPING, "")
    .split(SEPARATOR)
    .map((phrase) => phrase.replace(NUMBERING, "").replace(/^[\s.:-]+|[\s.:]+$/g, ""))
    .filter((phrase) => phrase !== "" && !sexNamed(phrase) && !unitNamed(phrase));
}

function wordsWithoutTerms(phrase: string): string[] {
  const isTerm = (word: string): unknown => sexIn(word) ?? measureNamed(word) ?? periodNamed(word.replace(/[()]/g, ""));
  return phrase
    .replace(/both sexes/i, "")
    .split(/[\s_]+/)
    .filter((word) => word !== "" && (word.length === 1 || !isTerm(word)));
}

function sharedLead(lists: readonly (readonly string[])[]): number {
  const [first = []] = lists;
  const differing = first.findIndex((word, i) => lists.some((list) => list[i] !== word));
  return differing < 0 ? first.length : differing;
}
