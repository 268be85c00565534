import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import type { Notes } from "../notes.js";
import { needs } from "../source.js";
import { encodingShownBy } from "./code-pages.js";

const TURKISH_WORDS = /yaş|yıl|kadın|erkek|toplam|ölüm|nüfus|türkiye|cinsiyet|İstanbul|İzmir/i;
/** Windows-1254 has these where Windows-1252 has Icelandic letters; the two agree on every other letter. */
const TURKISH_LETTERS = /[ğışĞİŞ]/;
const ICELANDIC_VOWELS = /[áéíóúæ]/i;

/** A PC-Axis file names its code page among its first keywords. */
const DECLARATION = /^CODEPAGE\s*=\s*"([^"]+)"/m;
const DECLARED_WITHIN = 2000;

/** The text of a file as UTF-8 without a byte-order mark. A large file is never one string, which may take twice its size. */
export function asUtf8(bytes: Buffer, encoding: string | undefined, notes: Notes): Buffer {
  const isPlain = encoding === undefined && !isUtf16(bytes) && !isBinary(bytes) && isUtf8(bytes);
  if (!isPlain) return Buffer.from(decode(bytes, encoding, notes));
  let start = 0;
  while (bytes.toString("hex", start, start + 3) === "efbbbf") start += 3;
  return bytes.subarray(start);
}

function isBinary(bytes: Buffer): boolean {
  return bytes.includes(0) || bytes.toString("latin1", 0, 4) === "%PDF";
}

/** Reads what is not plain UTF-8, in the encoding that it marks or shows. */
function decode(bytes: Buffer, encoding: string | undefined, notes: Notes): string {
  if (encoding !== undefined) {
    if (iconv.encodingExists(encoding)) return iconv.decode(bytes, encoding);
    throw needs("encoding", "INVALID_INPUT", `${quote(encoding)} is not an encoding, as "windows-1250" is.`);
  }
  if (isUtf16(bytes)) return iconv.decode(bytes, "utf-16");
  if (isBinary(bytes)) {
    throw new Problem("UNKNOWN_FORMAT", "This is neither text nor a workbook. Save it as CSV or xlsx.");
  }

  const declared = DECLARATION.exec(bytes.toString("latin1", 0, DECLARED_WITHIN))?.[1];
  if (declared && iconv.encodingExists(declared) && !/^utf/i.test(declared)) return iconv.decode(bytes, declared);

  const shown = encodingShownBy(bytes);
  const lines = shown ? [] : bytes.toString().split("\n");
  if (lines.some((line) => !line.includes("\uFFFD") && /[À-ſ]/.test(line))) {
    const line = lines.findIndex((text) => text.includes("\uFFFD")) + 1;
    throw needs(
      "encoding",
      "UNKNOWN_ENCODING",
      "This line is not in UTF-8, and others are. Mend it, or set encoding.",
      line,
    );
  }
  const turkish = iconv.decode(bytes, "windows-1254");
  if (!shown && TURKISH_WORDS.test(turkish)) return turkish;
  const isTurkish = TURKISH_LETTERS.test(turkish) && !ICELANDIC_VOWELS.test(turkish);
  const guess = shown ?? (isTurkish ? "windows-1254" : "windows-1252");
  notes.say("ENCODING_ASSUMED", `The text is not UTF-8, and was read as ${guess}. If names look wrong, set encoding.`);
  return iconv.decode(bytes, guess);
}

/** By its byte-order mark, or by the zero that goes with each of its first letters. */
function isUtf16([a, b, c, d]: Buffer): boolean {
  const marked = (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);
  return marked || (a > 0 && b === 0 && c > 0 && d === 0) || (a === 0 && b > 0 && c === 0 && d > 0);
}
