// The lines of text above a table and among its rows, each of which holds until another of its kind comes.
import { filledCells, type Row } from "../files/sheet.js";
import { measureIn, otherSubjectIn, sexIn } from "../labels/clues.js";
import { dimensionOf } from "../labels/headings.js";
import { periodsIn } from "../labels/periods.js";
import { unitNamed } from "../labels/units.js";
import { type Dimension, sexNamed, wholeNamed } from "../labels/vocabulary.js";
import { fold, wordsOf } from "../labels/words.js";
import { isNote } from "./body.js";

export interface Caption {
  readonly text: string;
  /** `NAME` where nothing in it is understood. */
  readonly kind: Dimension | "UNIT";
  /** What follows the key, in a line such as "Sex: female". */
  readonly setting?: string;
  /** The line on which its group of captions begins; 0 for the title of a sheet. */
  readonly start: number;
}

const LONGEST_CAPTION = 1000;
const MOST_CAPTION_WORDS = 25;
const DATELINE =
  /(last modified|last update|updated|extracted|generated|exported|published|released|copyright|©|source|kaynak).*/is;
const CONTINUATION = /\b(continued|cont'?d|devami?|suite|fortsetzung)\b|^(page|sayfa|seite) \d/;
const REMARK =
  /^((in|ex)cl(udes|uding)?|see (also|tables?|notes?)|of which|break in|(from|since) \d{4}|provisional (data|figures))\b/i;
const SENTENCE = /( \S+){4}\.$/;

export function captionsOf(rows: readonly Row[], start = rows.at(0)?.line ?? 0): Caption[] {
  return rows.flatMap((row) => {
    const cells = filledCells(row);
    const text = cells.join(" ").slice(0, LONGEST_CAPTION).replace(DATELINE, "").trim();
    const [key, setting, more] = cells.length === 1 ? cells[0].split(/: */) : cells;
    const kind = setting && !more ? dimensionOf(key)?.dimension : undefined;
    if (kind) return { text, kind, setting, start };
    return text === "" ? [] : { text, kind: kindOf(text), start };
  });
}

/** Whether a line among the figures can head those below it: it is no remark, and no row in another dialect. */
export function isHeadingLine(row: Row): boolean {
  const text = filledCells(row).join(" ");
  const { length } = wordsOf(text);
  const isRemark = length > MOST_CAPTION_WORDS || SENTENCE.test(text) || REMARK.test(text);
  return length > 0 && !isRemark && !/[;|\t,]\d.*[;|\t,]\d/.test(text);
}

/** Of the lines between two tables, those that head the second: the last of them, and others that are no remarks on the first. */
export function titleAmong(lines: readonly Row[]): Row[] {
  const others = lines.filter((row) => filledCells(row).length > 0 && !isNote(row, 1));
  const start = others.findLastIndex((row, i) => i === 0 || row.line > others[i - 1].line + 1);
  return others.filter((row, i) => i >= start || isHeadingLine(row));
}

/** The captions that hold below `next`, oldest first. */
export function succeeded(current: readonly Caption[], next: readonly Caption[]): readonly Caption[] {
  // "Total" after "North" and "South" is of places, and otherwise of sexes.
  const isOfPlaces = (caption: Caption, i: number): boolean =>
    i === 0 && wholeNamed(caption.text) === "TOTAL" && current.at(-1)?.kind === "NAME";
  const isOfNewPage = ({ text, kind }: Caption): boolean =>
    CONTINUATION.test(fold(text)) ||
    (kind === "MEASURE" && current.findLast((caption) => caption.kind === kind)?.text === text);
  const fresh = next
    .filter((caption) => !isOfNewPage(caption))
    .map((caption, i): Caption => (isOfPlaces(caption, i) ? { ...caption, kind: "NAME" } : caption));
  if (fresh.every(({ text }) => current.some((caption) => caption.text === text))) return current;

  const replaced = new Set<Caption>();
  for (const { kind } of fresh) {
    const sibling = current.findLast((caption) => caption.kind === kind && !replaced.has(caption));
    if (sibling) replaced.add(sibling);
  }
  const first = current.findIndex((caption) => replaced.has(caption));
  const subjectOf = (captions: readonly Caption[]): unknown =>
    measureIn(captions.findLast(({ kind }) => kind === "MEASURE")?.text ?? "");
  const isNewSubject = fresh.some(({ kind }) => kind === "MEASURE") && subjectOf(fresh) !== subjectOf(current);
  /** "Females" under "North" ends with it, and a unit ends with its subject. */
  const ends = ({ kind, start }: Caption, i: number): boolean =>
    first >= 0 && i > first && (kind === "UNIT" ? isNewSubject : start > 0 && ["SEX", "YEAR", "NAME"].includes(kind));
  return [...current.filter((caption, i) => !replaced.has(caption) && !ends(caption, i)), ...fresh];
}

function kindOf(text: string): Caption["kind"] {
  if (unitNamed(text)) return "UNIT";
  if (measureIn(text) ?? otherSubjectIn(text)) return "MEASURE";
  if (sexNamed(text) ?? sexIn(text) ?? wholeNamed(text) === "TOTAL") return "SEX";
  return periodsIn(fold(text)).periods.length > 0 ? "YEAR" : "NAME";
}
