// Split by hand: offices' titles and notes break the rules of CSV, and a large file has to be read twice.
import { Problem } from "../../common/problem.js";
import { groupBy, last } from "../../numerics/arrays.js";
import type { Sheet } from "./sheet.js";

const SPACES = " ";
/** In order of preference: a file with tabs or semicolons may have a comma in every number. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_CHARACTERS = 50_000;
/** Line offsets are remembered, since a file of many tables is read from each table's start. */
const LINES_PER_BOOKMARK = 200;
const LONGEST_LINE = 1_000_000;
/** A quoted heading may run over a few lines; a quote that stays open for longer was never closed. */
const LONGEST_QUOTED_CELL = 4000;

export function delimitedSheet(content: string): Sheet {
  // DOS programs end a file with Ctrl-Z, and old Macs end lines with a bare carriage return.
  const ended = content.endsWith("\x1a") ? content.slice(0, -1) : content;
  const text = /\r(?!\n)/.test(ended) ? ended.replace(/\r+\n|\r/g, "\n") : ended;
  if (!/\S/.test(text)) throw new Problem("EMPTY_FILE", "The file is empty.");
  if (/^\s*(<[!?a-z]|\{\s*"|\[\s*[{[])/i.test(text)) {
    throw new Problem(
      "UNKNOWN_FORMAT",
      "This is XML, a web page, or JSON that is not JSON-stat. Download the table as CSV, xlsx, PC-Axis or JSON-stat.",
    );
  }
  const delimiter = /^"?sep=([\t;|,])/i.exec(text)?.[1] ?? likeliestDelimiter(text.slice(0, SAMPLE_CHARACTERS));
  const bookmarks = [{ start: 0, line: 1 }];
  return {
    name: "",
    delimiter,
    *rows(from = 1) {
      const bookmark = bookmarks.findLast(({ line }) => line <= from) ?? bookmarks[0];
      for (let { start, line } = bookmark; start < text.length; ) {
        if (line >= last(bookmarks).line + LINES_PER_BOOKMARK) bookmarks.push({ start, line });
        const { cells, end, lines } = recordAt(text, start, delimiter, line);
        if (line >= from) yield { line, cells };
        start = end + 1;
        line += lines;
      }
    },
  };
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

/** A row's cells, where it ends in the text, and how many lines it takes. */
function recordAt(
  text: string,
  start: number,
  delimiter: string,
  line: number,
): { cells: string[]; end: number; lines: number } {
  const end = endOfLine(text, start);
  if (end - start > LONGEST_LINE)
    throw new Problem("INVALID_ROW", "This line is too long to be a row of a table.", { line });
  const plain = text.slice(start, end);
  if (delimiter === SPACES) return { cells: wordsIn(plain), end, lines: 1 };
  if (!plain.includes('"')) return { cells: plain.split(delimiter).map((cell) => cell.trim()), end, lines: 1 };
  const record = quotedRecord(text, start, delimiter, line);
  return { cells: record.cells, end: record.end, lines: text.slice(end, record.end).split("\n").length };
}

function wordsIn(line: string): string[] {
  if (!line.includes('"')) return line.match(/\S+/g) ?? [];
  return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, "$1"));
}

function quotedRecord(text: string, start: number, delimiter: string, line: number): { cells: string[]; end: number } {
  const cells: string[] = [];
  for (let at = start; ; at++) {
    while (text[at] === " ") at++;
    // Spreadsheets write ="5-9" to keep a label from turning into a date.
    if (text.startsWith('="', at)) at++;
    let quoted = "";
    if (text[at] === '"') {
      const close = closingQuote(text, at, line);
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
  if (close >= 0 && close - open < LONGEST_QUOTED_CELL) return close;
  throw new Problem("INVALID_ROW", "A quotation mark in this line is never closed.", { line });
}

function endOfLine(text: string, start: number): number {
  const end = text.indexOf("\n", start);
  return end < 0 ? text.length : end;
}
