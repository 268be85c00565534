// Tells the code pages of Central Europe, Cyrillic and East Asia from those of Western Europe.
import iconv from "iconv-lite";

const SAMPLE_BYTES = 100_000;
const CYRILLIC_WORDS = /возраст|мужчин|женщин|населен|умерш|всего|област|чоловік|жінк|възраст/i;
const JAPANESE_WORDS = /年齢|総数|死亡数|都道府県|\d歳/;
/** Words that nearly any table of deaths or people has, and that no other code page makes of the same bytes. */
const WORDS: readonly (readonly [encoding: string, words: RegExp])[] = [
  ["windows-1251", CYRILLIC_WORDS],
  ["koi8-r", CYRILLIC_WORDS],
  ["cp866", CYRILLIC_WORDS],
  ["cp949", /연령|남자|여자|인구|사망|성별/],
  ["shift_jis", JAPANESE_WORDS],
  ["euc-jp", JAPANESE_WORDS],
  ["gb18030", /年龄|性别|合计|死亡人|\d岁/],
  ["big5", /年齡|性別|總計|\d歲/],
  ["windows-1250", /ogółem|mężczy|płeć|ludność|więcej|věk\b|muži|ženy|zemřel|\bnők?(?!\p{L})|ženske|moški/iu],
  ["iso-8859-2", /mężczy|ludność|muži|ženy|ženske|moški/i],
];
/** Failing those, the letters that most of a text in another script would be. */
const SCRIPTS: readonly (readonly [encoding: string, letters: RegExp])[] = [
  ["cp949", /[가-힣]/g],
  ["windows-1251", /[А-яЁёІіЇїЄє]/g],
  ["gb18030", /\p{Script=Han}/gu],
  ["shift_jis", /[\p{Script=Han}ぁ-ヿ]/gu],
];
const LEAST_SHARE = 0.95;
/** Polish and Czech letters that Windows-1252 reads as signs, inside a word. */
const CENTRAL_EUROPEAN = /[a-z][\xb3\xb9\xbf\x9f\x9d][a-z]|[\xa3\xaf\x8f][A-Za-z\xd3\xf3]{2}/;

/** Undefined for Western European and Turkish text. */
export function encodingShownBy(bytes: Buffer): string | undefined {
  // A character may be cut in two at the end.
  const read = (encoding: string): string => iconv.decode(bytes.subarray(0, SAMPLE_BYTES), encoding).slice(0, -2);
  const byWords = WORDS.find(([encoding, words]) => words.test(read(encoding)) && !read(encoding).includes("\uFFFD"));
  if (byWords) return byWords[0];

  const raw = bytes.toString("latin1", 0, SAMPLE_BYTES);
  const countIn = (text: string, pattern: RegExp): number => text.match(pattern)?.join("").length ?? 0;
  // Accents come one or two at a time, and other scripts in runs.
  if (countIn(raw, /[\x80-\xff]{3,}/g) <= countIn(raw, /[\x80-\xff]/g) / 2)
    return CENTRAL_EUROPEAN.test(raw) ? "windows-1250" : undefined;
  return SCRIPTS.find(([encoding, letters]) => {
    const text = read(encoding);
    // Chinese read as Cyrillic has capitals in the middle of words.
    return countIn(text, letters) >= LEAST_SHARE * countIn(text, /\P{ASCII}/gu) && !/[а-я][А-Я]/.test(text);
  })?.[0];
}
