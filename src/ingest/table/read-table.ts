// The general reader: any tables whose rows, headings and captions between them give the year, the age and the sex.

import { quote } from "../../common/names.js";
import { attempt, Problem } from "../../common/problem.js";
import { filledCells, type Row, type Sheet, topRows } from "../files/sheet.js";
import type { FormatDefaults } from "../formats/defaults.js";
import type { ReadContext } from "../formats/format.js";
import { namesCohorts } from "../labels/clues.js";
import type { DecimalMark } from "../labels/numbers.js";
import { edgeOfDays } from "../labels/periods.js";
import { fold } from "../labels/words.js";
import { edgeIn } from "../labels/year-parts.js";
import { listed } from "../notes.js";
import { type ColumnMapping, holdsNoData, needs } from "../source.js";
import { noteAssumptions } from "./assumptions.js";
import { bodyOf } from "./body.js";
import { type Caption, captionsOf, succeeded, titleAmong } from "./captions.js";
import { Context } from "./context.js";
import { findHeader, type Header } from "./header.js";
import { layOut } from "./layout.js";
import { RowReader } from "./rows.js";
import { sectionLabels } from "./section-labels.js";
import { sideBySide } from "./side-by-side.js";
import { type Column, type Survey, survey } from "./survey.js";

/** What a table inherits from the one above it. */
interface Inherited {
  readonly captions: readonly Caption[];
  readonly mark?: DecimalMark;
}

interface Table extends Survey, Inherited {
  readonly sheet: Sheet;
  readonly header: Header;
}

/** Reads all the tables of a sheet. One that holds something else is passed over, if another can be read. */
export function readTables(given: Sheet, job: ReadContext, defaults: FormatDefaults = {}): void {
  const { options, collector } = job;
  collector.defaults = { ...collector.defaults, ...defaults };
  // Columns may be mapped by their positions in the whole sheet.
  const outcomes = (options.columns ? [given] : sideBySide(given)).flatMap((sheet) => readDown(sheet, job, defaults));
  const passed = outcomes.filter((outcome) => outcome instanceof Problem);
  if (passed.length > 0 && passed.length === outcomes.length) throw passed[0];
  for (const { message, place } of passed.filter(({ code }) => code !== "EMPTY_FILE"))
    collector.notes.count("TABLES_SKIPPED", () => `The table at line ${place.line} is not read. ${message}`);
}

function readDown(sheet: Sheet, job: ReadContext, defaults: FormatDefaults): (Inherited | Problem)[] {
  const mappings = [...(defaults.columns ?? []), ...(job.options.columns ?? [])];
  const outcomes: (Inherited | Problem)[] = [];
  let above: Inherited | undefined;
  for (let from = 1; from < Infinity && !job.collector.isFull; ) {
    const header = headerIn(topRows(sheet, from), mappings);
    if (header instanceof Problem) return [...outcomes, header];
    const captions = above
      ? succeeded(above.captions, captionsOf(titleAmong(header.title)))
      : captionsOf(header.title, 0);
    const table = { sheet, header, captions, mark: above?.mark, ...survey(sheet, header, mappings) };
    const outcome = job.collector.tentatively(() => readTable(table, job, defaults));
    if (outcome instanceof Problem && !holdsNoData(outcome)) throw outcome;
    outcomes.push(outcome);
    above = outcome instanceof Problem ? table : outcome;
    from = table.end;
  }
  return outcomes;
}

function readTable(table: Table, job: ReadContext, defaults: FormatDefaults): Inherited {
  const { sheet, header, columns, captions, unit, end } = table;
  const { options, collector, fileName } = job;
  const { notes } = collector;
  const reader = attempt(() => {
    if (columns.every((column) => column.labels.length === 0))
      throw new Problem("EMPTY_FILE", "There are no figures below the header.");
    checkMappings(options.columns ?? [], columns);
    const layout = layOut(columns, captions.map(({ text }) => text).join(" "), options, notes);
    const { dimensions, figures, constants, added } = layout;
    collector.unreadColumns = layout.unread.filter((column) => !column.hasManyLabels).map((column) => column.name);
    collector.addsRepeats ||= added.length > 0;
    const { YEAR, DATE, AGE } = dimensions;
    const labelHeadings = [YEAR, DATE, AGE].flatMap((column) => column?.name ?? []);
    collector.countsAt ??=
      edgeIn([...captions.map(({ text }) => text), ...constants, ...columns.map(({ name }) => name)].join("\n")) ??
      edgeOfDays((DATE ?? YEAR)?.labels ?? []);
    const context = new Context({
      options,
      defaults,
      fileName,
      sheetName: sheet.name,
      captions,
      unit,
      constants,
      labelHeadings,
      hasCauses: dimensions.CAUSE !== undefined,
      hasCohorts: [...added, ...layout.unread].some(({ name }) => namesCohorts(name)),
      notes,
    });
    noteAssumptions(layout, context, header.line, collector);
    if (!dimensions.AGE && !figures.some(({ age }) => age))
      context.checkAgeless(figures.map(({ text }) => text).concat(dimensions.MEASURE?.labels ?? []));
    const shown = figures.find(({ column }) => column.mark)?.column.mark;
    const style = {
      mark: options.decimalMark ?? defaults.decimalMark ?? shown ?? table.mark,
      delimiter: sheet.delimiter,
    };
    const sections = sectionLabels(dimensions.AGE, bodyOf(sheet, header, end));
    return new RowReader({ layout, context, style, sections }, collector);
  });
  if (reader instanceof Problem) throw new Problem(reader.code, reader.message, { ...reader.place, line: header.line });
  collector.readRows(bodyOf(sheet, header, end), (row) => reader.read(row));
  return { captions: reader.captions, mark: reader.mark };
}

function headerIn(top: readonly Row[], mappings: readonly ColumnMapping[]): Header | Problem {
  const mapped = new Set(mappings.filter(({ role, readAs }) => role ?? readAs).map(({ column }) => fold(column)));
  return findHeader(top, mapped) ?? noHeader(top);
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
