// Split by hand: offices' titles and notes break the rules of CSV, and a large file has to be read twice.
import { Problem } from "../../common/problem.js";
import { groupBy, last } from "../../numerics/arrays.js";
import type { Sheet } from "./sheet.js";

const SPACES = " ";
/** In order of preference: a file with tabs or semicolons may have a comma in every number. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_BYTES = 50_000;
const PIECE_BYTES = 8000;
const LONGEST_LINE = 1_000_000;
/** A quoted heading may run over a few lines; a quote that stays open for longer was never closed. */
const LONGEST_QUOTED_CELL = 4000;

export function delimitedSheet(utf8: Buffer): Sheet {
  const pieces = piecesOf(utf8);
  if (!pieces.some((piece) => /\S/.test(textOf(piece)))) throw new Problem("EMPTY_FILE", "The file is empty.");
  const sample = textOf(utf8.subarray(0, SAMPLE_BYTES));
  if (/^\s*(<[!?a-z]|\{\s*"|\[\s*[{[])/i.test(sample)) {
    throw new Problem(
      "UNKNOWN_FORMAT",
      "This is XML, a web page, or JSON that is not JSON-stat. Download the table as CSV, xlsx, PC-Axis or JSON-stat.",
    );
  }
  const delimiter = /^"?sep=([\t;|,])/i.exec(sample)?.[1] ?? likeliestDelimiter(sample);
  // The pieces' first lines are remembered, since a file of many tables is read from each table's start.
  const bookmarks = [{ next: 0, line: 1 }];
  return {
    name: "",
    delimiter,
    *rows(from = 1) {
      let { next, line } = bookmarks.findLast((bookmark) => bookmark.line <= from) ?? bookmarks[0];
      while (next < pieces.length) {
        if (line > last(bookmarks).line) bookmarks.push({ next, line });
        let text = textOf(pieces[next++]);
        for (let start = 0; start < text.length; ) {
          const record = recordAt(text, start, delimiter, line);
          if (record) {
            if (line >= from) yield { line, cells: record.cells };
            start = record.end + 1;
            line += record.lines;
          } else if (next < pieces.length) [text, start] = [text.slice(start) + textOf(pieces[next++]), 0];
          else throw neverClosed(line);
        }
      }
    },
  };
}

/** Runs of whole lines, which are decoded one at a time. */
function piecesOf(utf8: Buffer): Buffer[] {
  const pieces: Buffer[] = [];
  for (let start = 0; start < utf8.length; start += last(pieces).length)
    pieces.push(utf8.subarray(start, utf8.indexOf(10, start + PIECE_BYTES) + 1 || utf8.length));
  return pieces;
}

/** DOS programs end a file with Ctrl-Z, and old Macs end lines with a bare carriage return. */
function textOf(piece: Buffer): string {
  const text = piece.toString("utf8", 0, piece.length - Number(piece.at(-1) === 0x1a));
  return /\r(?!\n)/.test(text) ? text.replace(/\r+\n|\r/g, "\n") : text;
}

/** The one that gives the most lines the same number of cells. */
function likeliestDelimiter(sample: string): string {
  const lines = sample.replace(/"[^"\n]*"/g, "q").split("\n", 300);
  const agreement = (delimiter: string | RegExp): number => {
    const counts = lines.map((line) => (delimiter instanceof RegExp ? line.trim() : line).split(delimiter).length);
    const alike = groupBy(
      counts.filter((count) => count > 1),
      (count) => count,
    );
    return Math.max(0, ...[...alike.values()].map((same) => same.length));
  };
  const scores = DELIMITERS.map(agreement);
  const best = Math.max(...scores);
  if (best < agreement(/\s+/) / 2 || best === 0) return SPACES;
  return DELIMITERS[scores.findIndex((score) => score >= 0.8 * best)];
}

/** A row's cells, where it ends in the text, and how many lines it takes. Null if the text ends within a quoted cell. */
function recordAt(
  text: string,
  start: number,
  delimiter: string,
  line: number,
): { cells: string[]; end: number; lines: number } | null {
  const end = endOfLine(text, start);
  if (end - start > LONGEST_LINE)
    throw new Problem("INVALID_ROW", "This line is too long to be a row of a table.", { line });
  const plain = text.slice(start, end);
  if (delimiter === SPACES) return { cells: wordsIn(plain), end, lines: 1 };
  if (!plain.includes('"')) return { cells: cellsIn(plain, delimiter), end, lines: 1 };
  const record = quotedRecord(text, start, delimiter, line);
  return record && { ...record, lines: text.slice(end, record.end).split("\n").length };
}

/** Twice as quick as `split` and `trim`. */
function cellsIn(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  const code = delimiter.charCodeAt(0);
  let [start, needsTrim] = [0, false];
  for (let at = 0; at <= line.length; at++) {
    const character = at < line.length ? line.charCodeAt(at) : code;
    if (character === code) {
      const cell = line.slice(start, at);
      cells.push(needsTrim ? cell.trim() : cell);
      start = at + 1;
      needsTrim = false;
    } else if (character <= 32 || character > 126) needsTrim = true;
  }
  return cells;
}

function wordsIn(line: string): string[] {
  if (!line.includes('"')) return line.match(/\S+/g) ?? [];
  return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, "$1"));
}

function quotedRecord(
  text: string,
  start: number,
  delimiter: string,
  line: number,
): { cells: string[]; end: number } | null {
  const cells: string[] = [];
  for (let at = start; ; at++) {
    while (text[at] === " ") at++;
    // Spreadsheets write ="5-9" to keep a label from turning into a date.
    if (text.startsWith('="', at)) at++;
    let quoted = "";
    if (text[at] === '"') {
      const close = closingQuote(text, at, line);
      if (close < 0) return null;
      quoted = text.slice(at + 1, close).replaceAll('""', '"');
      at = close + 1;
    }
    const from = at;
    while (at < text.length && text[at] !== delimiter && text[at] !== "\n") at++;
    cells.push((quoted + text.slice(from, at)).trim());
    if (text[at] !== delimiter) return { cells, end: at };
  }
}

function closingQuote(text: string, open: number, line: number): number {
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  if ((close < 0 ? text.length : close) - open < LONGEST_QUOTED_CELL) return close;
  throw neverClosed(line);
}

function neverClosed(line: number): Problem {
  return new Problem("INVALID_ROW", "A quotation mark in this line is never closed.", { line });
}

function endOfLine(text: string, start: number): number {
  const end = text.indexOf("\n", start);
  return end < 0 ? text.length : end;
}
