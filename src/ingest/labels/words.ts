import { plainText } from "../../common/plain-text.js";

/** Brackets around a whole label, as in "[1-4]", are no footnote's. */
const FOOTNOTE = /\(\d\)|(?<!^)\[[^\],]*\]|[*†‡¹²³⁴-⁹]+[⁾)]?|⁽|(?<=[^,;]) (\d\)|[a-z]\/)$/g;
/** Between digits it stands for a dash; elsewhere it is dropped. */
const SOFT_HYPHEN = /(?<=\d)\u00ad(?=\d)/g;
/** Longer text is a sentence, and no label. */
export const LONGEST_LABEL = 200;

/** In lower case, without accents or footnote marks, and with one kind of dash and of space. */
export function fold(label: string): string {
  return plainText(label.replace(FOOTNOTE, "").replace(SOFT_HYPHEN, "-"))
    .replace(/\p{Cf}/gu, "")
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/[\s_]+/g, " ")
    .trim();
}

/** The code and the name in "SE:Sweden", as SDMX writes both in one cell. */
export function splitCoded(label: string): [code: string, name: string] | undefined {
  const match = /^([A-Z\d_][A-Z\d_+.-]*): ?(\S.*)$/.exec(label);
  return match ? [match[1], match[2]] : undefined;
}

/** A label without the numbers of its footnotes, which Statistics Canada writes after a space: "not stated 23". */
export function withoutNoteNumbers(label: string): string {
  return label.replace(/(?<=[\p{L})])( \d\d?)+$/u, "");
}

export function wordsOf(label: string): string[] {
  return fold(label).match(/[\p{L}\d%]+/gu) ?? [];
}

/**
 * Looks labels up among comma-separated terms, whatever their case, accents and punctuation. A label may say the same
 * twice, as "Erkek-Male" does.
 */
export function vocabulary<Meaning extends string>(
  terms: Readonly<Record<Meaning, string>>,
): (label: string) => Meaning | undefined {
  const meanings = new Map<string, Meaning>();
  for (const meaning of Object.keys(terms) as Meaning[]) {
    for (const term of terms[meaning].split(",")) meanings.set(wordsOf(term).join(""), meaning);
  }
  return (label) => {
    const words = label.length > LONGEST_LABEL ? [] : wordsOf(label);
    for (let cut = words.length; cut > 0; cut--) {
      const first = meanings.get(words.slice(0, cut).join(""));
      if (first && (cut === words.length || first === meanings.get(words.slice(cut).join("")))) return first;
    }
    return undefined;
  };
}
