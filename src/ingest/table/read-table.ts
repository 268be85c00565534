// The general reader: any table whose rows and headings between them give the year, the age and the sex.
import { quote } from "../../demography/names.js";
import { attempt, Problem } from "../../demography/problem.js";
import { filledCells, type Row, rewritten, type Sheet, topRows } from "../files/sheet.js";
import type { Habits, Job } from "../formats/format.js";
import { fold } from "../labels/words.js";
import { listed } from "../notes.js";
import { type ColumnMapping, needs } from "../source.js";
import { Context } from "./context.js";
import { findHeader, type Header } from "./header.js";
import { layOut } from "./layout.js";
import { RowReader } from "./rows.js";
import { bodyOf, type Column, survey } from "./survey.js";

export function readTable(given: Sheet, job: Job, habits: Habits = {}): void {
  const { options, collector, fileName } = job;
  const { notes } = collector;
  const mappings = [...(habits.columns ?? []), ...(options.columns ?? [])];
  const { sheet, header } = withHeader(given, mappings);
  const { columns, unit } = survey(sheet, header, mappings);
  collector.habits = { ...collector.habits, ...habits };

  const reader = attempt(() => {
    if (columns.every((column) => column.labels.length === 0))
      throw new Problem("EMPTY_FILE", "There are no figures below the header.");
    checkMappings(options.columns ?? [], columns);
    const layout = layOut(columns, options, notes);
    collector.unreadColumns = layout.unread.filter((column) => column.labels.length < 300).map((column) => column.name);
    collector.addsRepeats ||= columns.some((column) => column.mapping?.role === "ADD_UP");
    const context = new Context({
      options,
      habits,
      fileName,
      sheetName: sheet.name,
      title: header.title,
      unit,
      constants: layout.constants,
      notes,
    });
    const { dimensions, figures } = layout;
    if (!dimensions.AGE && !figures.some(({ age }) => age))
      context.checkAgeless(figures.map(({ text }) => text).concat(dimensions.MEASURE?.labels ?? []));
    const mark =
      options.decimalMark ?? habits.decimalMark ?? layout.figures.find(({ column }) => column.mark)?.column.mark;
    return new RowReader(layout, context, { mark, delimiter: sheet.delimiter, across: options.across }, collector);
  });
  if (reader instanceof Problem) throw new Problem(reader.code, reader.message, { ...reader.place, line: header.line });
  collector.readRows(bodyOf(sheet, header), (row) => reader.read(row));
}

function withHeader(given: Sheet, mappings: readonly ColumnMapping[]): { sheet: Sheet; header: Header } {
  const mapped = new Set(mappings.filter(({ role, readAs }) => role ?? readAs).map(({ column }) => fold(column)));
  const top = topRows(given);
  const header = findHeader(top, mapped);
  if (!header) throw noHeader(top);
  const renamed = new Map(
    mappings.flatMap(({ column, readAs }) => (readAs === undefined ? [] : [[fold(column), readAs] as const])),
  );
  if (renamed.size === 0) return { sheet: given, header };

  const rename = ({ cells }: Row): string[] =>
    cells.map((cell, i) => renamed.get(fold(cell)) ?? renamed.get(`#${i + 1}`) ?? cell);
  const sheet = rewritten(given, (row) =>
    header.rows.some(({ line }) => line === row.line) ? rename(row) : row.cells,
  );
  return { sheet, header: { ...header, rows: header.rows.map((row) => ({ ...row, cells: rename(row) })) } };
}

function checkMappings(mappings: readonly ColumnMapping[], columns: readonly Column[]): void {
  const stray = mappings.find(
    (mapping) => mapping.readAs === undefined && !columns.some((column) => column.mapping === mapping),
  );
  if (!stray) return;
  throw needs(
    "columns",
    "NO_SUCH_COLUMN",
    `There is no column ${quote(stray.column)}. The columns are ${listed(columns.map(({ name }) => name))}.`,
  );
}

function noHeader(top: readonly Row[]): Problem {
  const widest = top.reduce((best, row) => (filledCells(row).length > filledCells(best).length ? row : best), {
    line: 1,
    cells: [],
  });
  const message = `No line names a year, an age or a sex as a heading. This one holds ${listed(filledCells(widest)) || "nothing"}; if those are headings, give them roles with columns.`;
  return needs("columns", "UNKNOWN_FORMAT", message, widest.line);
}
