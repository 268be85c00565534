/** Letters that Unicode does not take apart into a plain one and an accent. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = { ı: "i", ø: "o", æ: "ae", ß: "ss", ł: "l", đ: "d" };

/** In lower case and without accents, as names are compared: "Şanlıurfa" is "sanliurfa". */
export function plainText(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[ıøæßłđ]/g, (letter) => PLAIN_LETTERS[letter]);
}
