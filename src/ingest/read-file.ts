import { attempt, type Fault, Problem, type Warning } from "../demography/problem.js";
import { type Series, seriesKey } from "../demography/series.js";
import { type Assembled, assemble, describeSeries, type Entry } from "./assemble.js";
import { decode } from "./decode.js";
import type { Cell, PopulationLabel, RowReader } from "./format.js";
import { hmd } from "./formats/hmd.js";
import { tidy } from "./formats/tidy.js";
import { who } from "./formats/who.js";
import type { SourceFile } from "./source.js";
import { type Row, readTable, type Table } from "./table.js";

export interface FilePopulation extends PopulationLabel {
  readonly series: readonly Series[];
}

export interface FileContents {
  readonly name: string;
  readonly format: string;
  readonly populations: readonly FilePopulation[];
  readonly warnings: readonly Warning[];
  readonly faults: readonly Fault[];
}

type Gathered = Map<PopulationLabel, Map<string, { first: Cell; entries: Entry[] }>>;

const FORMATS = [hmd, who, tidy];
/** Enough to show a pattern; one wrong option can spoil every line. */
const MOST_FAULTS = 20;

export function readFile(file: SourceFile): FileContents {
  const contents = attempt(() => readContents(file));
  if (!(contents instanceof Problem)) return contents;
  return {
    name: file.name,
    format: "",
    populations: [],
    warnings: [],
    faults: [{ ...contents.toFault(), file: file.name }],
  };
}

function readContents(file: SourceFile): FileContents {
  const table = readTable(decode(file.bytes));
  const { format, read } = recognise(table, file);
  if (table.rows.length === 0)
    throw new Problem("EMPTY_FILE", "There are no rows below the header.", { line: table.header.line });

  const faults: Fault[] = [];
  const report = (problem: Problem, line?: number): void => {
    if (faults.length < MOST_FAULTS) faults.push({ line, ...problem.toFault(), file: file.name });
  };
  const gathered = gather(table, read, report);
  const assembled: Assembled[] = [];
  const populations = (faults.length > 0 ? [] : [...gathered]).map(([label, groups]) => {
    const series = [...groups.values()].flatMap(({ first, entries }) => {
      // A column left empty for a year says nothing, and must not blank what is stored.
      if (entries.every((entry) => Number.isNaN(entry.value))) return [];
      const result = attempt(() => assemble(first, entries, file));
      if (result instanceof Problem) {
        if (!faults.some((fault) => fault.line === result.place.line)) report(result);
        return [];
      }
      assembled.push(result);
      return result.series;
    });
    return { ...label, series };
  });
  if (faults.length + assembled.length === 0) throw new Problem("EMPTY_FILE", "Every figure in the file is missing.");
  const filled = populations.filter((population) => population.series.length > 0);
  return { name: file.name, format, populations: filled, warnings: warningsOf(assembled, file), faults };
}

function recognise(table: Table, file: SourceFile): { format: string; read: RowReader } {
  for (const format of FORMATS) {
    const read = attempt(() => format.readerFor(table, file));
    if (read instanceof Problem) throw new Problem(read.code, read.message, { line: table.header.line });
    if (read) return { format: format.name, read };
  }
  throw new Problem("UNKNOWN_FORMAT", "The table's layout is not one that Graunt reads.");
}

function gather(table: Table, read: RowReader, report: (problem: Problem, line: number) => void): Gathered {
  const gathered: Gathered = new Map();
  const width = table.header.cells.findLastIndex((name) => name !== "") + 1;
  for (const row of table.rows) {
    const cells = attempt(() => read(checkedCells(row, width)));
    if (cells instanceof Problem) {
      report(cells, row.line);
      continue;
    }
    for (const cell of cells) {
      const groups = gathered.get(cell.population) ?? new Map<string, { first: Cell; entries: Entry[] }>();
      const key = seriesKey(cell);
      const group = groups.get(key) ?? { first: cell, entries: [] };
      if (group.entries.length === 0) gathered.set(cell.population, groups.set(key, group));
      group.entries.push({ age: cell.age, value: cell.value, line: row.line });
    }
  }
  return gathered;
}

function checkedCells({ cells }: Row, width: number): readonly string[] {
  if (cells.length >= width && cells.every((cell, i) => i < width || cell === "")) return cells;
  throw new Problem("INVALID_ROW", `This line has ${cells.length} cells, and the header has ${width}.`);
}

function warningsOf(assembled: readonly Assembled[], { name }: SourceFile): Warning[] {
  const warnings: Warning[] = [];
  const open = assembled.find((each) => each.assumedOpenAge !== null);
  if (open) {
    const message = `${name}: the highest age, ${open.assumedOpenAge}, is taken to hold everyone older. If it does not, set lastAge to CLOSED.`;
    warnings.push({ code: "OPEN_AGE_ASSUMED", message });
  }
  const gaps = assembled.filter((each) => each.skippedAge !== null);
  if (gaps.length > 0) {
    const message = `${name}: ${gaps.length} series lack a row, first at age ${gaps[0].skippedAge} in the ${describeSeries(gaps[0].series)}. Such cells are stored as missing, not as zero.`;
    warnings.push({ code: "ROWS_ABSENT", message });
  }
  return warnings;
}
