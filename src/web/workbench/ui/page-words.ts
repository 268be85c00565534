// Rewords the API's messages for the page: options become their controls' labels, and codes become populations' names.

import { OPTION_LABELS, VALUE_LABELS } from "./option-labels.js";

const LABELS = new Map([OPTION_LABELS, ...Object.values(VALUE_LABELS)].flatMap((labels) => Object.entries(labels)));

/** Text in quotes, which comes from a file and is left alone; or a word that is no part of a code or a file's name. */
const WORD = /"[^"]*"|(?<![\w.-])(set )?`?(\w+)`?(?![\w-]|\.\w)/gi;

/** A word that stands where a population would: before "has", or after "of". */
const MAY_BE_CODE = /(?<=^|\s)[^\s"]+(?= (?:has|covers)\b)|(?<=\b(?:of|for|on|towards) )[\w-]+/g;

/** Never taken for a code, since it may be an age or a year: WHO's code for Argentina is 2020. */
const NUMERIC = /^[\d-]+$/;

let names: ReadonlyMap<string, string> = new Map();

export function learnNames(populations: readonly { code: string; name: string }[]): void {
  names = new Map(populations.filter(({ code }) => !NUMERIC.test(code)).map(({ code, name }) => [code, name]));
}

export function inPageWords(message: string): string {
  return message
    .replace(MAY_BE_CODE, (word) => names.get(word) ?? word)
    .replace(WORD, (match, verb: string = "", word: string = "") => {
      // An option such as `year` is also a plain word, and means the option only after "set".
      const isOption = LABELS.has(word) && (verb !== "" || /[A-Z]/.test(word));
      return isOption ? `${verb}“${LABELS.get(word)}”` : match;
    });
}
