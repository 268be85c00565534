import { memoize } from "../../common/memoize.js";
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { sequence } from "../../numerics/arrays.js";
import { filledCells, type Row } from "../files/sheet.js";
import { type Age, ageGroup } from "../labels/ages.js";
import { readCause } from "../labels/causes.js";
import { numberReader } from "../labels/numbers.js";
import { periodNamed } from "../labels/periods.js";
import type { Subject } from "../series/cell-buffer.js";
import type { Place } from "../series/collector.js";
import { isNote } from "../table/body.js";
import { type Format, type ReadContext, rowWith } from "./format.js";
import { CONDENSED_LIST } from "./who-condensed-list.js";

const STARTS = [0, 1, 2, 3, 4, ...sequence(5, 95, 5)];
const SEXES: Readonly<Record<string, Subject["sex"]>> = { 1: "MALE", 2: "FEMALE", 9: "UNKNOWN" };
const ALL_AGES: readonly Age[] = ["TOTAL"];
/** The code for all causes in the lists of ICD-7 to ICD-10. */
const ALL_CAUSES = ["AAA", "1000", "A000", "B000", "B00", "C001", "CH00"];
const DETAILED_LISTS = ["103", "104", "10M"];

const headerOf = (top: readonly Row[]): Row | undefined =>
  rowWith(top, "country", "year", "sex", "deaths1", "deaths26") ??
  rowWith(top, "country", "year", "sex", "pop1", "pop26");

/** The WHO Mortality Database's deaths by cause, and its mid-year populations with their births. */
export const who: Format = {
  name: "WHO Mortality Database",
  recognises: (top) => headerOf(top) !== undefined,
  read(sheet, top, job) {
    const header = headerOf(top) ?? top[0];
    const read = rowReader(
      header.cells.map((cell) => cell.toLowerCase()),
      sheet.delimiter,
      job,
    );
    job.collector.defaults = { hasDisjointCauses: true };
    job.collector.readRows(sheet.rows(header.line + 1), (row) => {
      const isFigures = row.cells.some((cell, i) => i > 2 && cell !== "") && !isNote(row, header.cells.length);
      if (isFigures && row.cells[0] !== header.cells[0]) read(row);
    });
  },
};

/** The table of its countries' codes, which names the populations of the other files. */
export const whoCountries: Format = {
  name: "WHO country codes",
  recognises: (top) =>
    top.length > 1 && filledCells(top[0]).join().toLowerCase() === "country,name" && /^\d{4}$/.test(top[1].cells[0]),
  read(sheet, _, { collector }) {
    collector.readRows(sheet.rows(2), ({ cells: [code, name] }) => {
      if (name) collector.place({ code, name });
    });
  },
};

function rowReader(names: readonly string[], delimiter: string | null, job: ReadContext): (row: Row) => void {
  const { collector, options } = job;
  const [country, admin, part, year, list, cause, sex, births] = [
    "country",
    "admin1",
    "subdiv",
    "year",
    "list",
    "cause",
    "sex",
    "lb",
  ].map((name) => names.indexOf(name));
  const measure = names.includes("deaths1") ? "DEATHS" : "POPULATION";
  const columns = sequence(1, 26).map((n) => names.indexOf(`${measure === "DEATHS" ? "deaths" : "pop"}${n}`));
  const day = measure === "DEATHS" ? null : ({ countDate: "MID_YEAR" } as const);
  const readNumber = numberReader(
    { mark: options.decimalMark ?? (delimiter === ";" ? "COMMA" : "POINT"), delimiter },
    collector.notes,
  );
  const [periodOf, causeOf, agesOf] = [memoize(periodNamed), memoize(readCause), memoize(agesFilled)];
  const width = names.findLastIndex(Boolean) + 1;

  const totals = new Map<string, string>();

  let latest: { cells: readonly string[]; place: Place; isWanted: boolean } | undefined;

  /** A country's rows come together, so its code is worked out once for them. */
  function placeIn(cells: readonly string[]): { place: Place; isWanted: boolean } {
    const above = latest?.cells ?? [];
    if (latest && cells[country] === above[country] && cells[admin] === above[admin] && cells[part] === above[part])
      return latest;
    if (!/^\d{4}$/.test(cells[country])) {
      throw new Problem("INVALID_VALUE", `The country is ${quote(cells[country])}; WHO's codes have four digits.`);
    }
    // A part of a country, or of its people, is a population of its own.
    const code = [cells[country], cells[admin], cells[part]].filter(Boolean).join("-");
    latest = { cells, place: collector.place({ code }), isWanted: job.wants(code) };
    return latest;
  }

  /** Undefined for a row that is not stored. */
  function causeIn(cells: readonly string[]): string | null | undefined {
    if (measure !== "DEATHS") return null;
    const [kind, code] = [cells[list] ?? "104", cells[cause]];
    if (DETAILED_LISTS.includes(kind)) return causeOf(code);
    if (ALL_CAUSES.includes(code)) {
      // A country may report one year in two lists, or a list have two totals.
      const series = [country, admin, part, year, sex].map((column) => cells[column]).join();
      if (!totals.has(series)) totals.set(series, `${kind} ${code}`);
      return totals.get(series) === `${kind} ${code}` ? null : undefined;
    }
    if (kind === "101") return CONDENSED_LIST.has(code) ? (CONDENSED_LIST.get(code) ?? undefined) : causeOf(code);
    collector.notes.say(
      "CAUSES_SKIPPED",
      `The causes of list ${quote(kind)} have no ICD-10 codes here and are not stored. Its deaths of all causes are, if their code is ${ALL_CAUSES.join(", ")}.`,
    );
    return undefined;
  }

  return ({ cells, line }) => {
    if (cells.length < width && delimiter !== null) {
      throw new Problem("INVALID_ROW", `This line has ${cells.length} cells, and the header has ${names.length}.`);
    }
    const { place, isWanted } = placeIn(cells);
    const stored = isWanted ? causeIn(cells) : undefined;
    if (stored === undefined) return;
    const period = periodOf(cells[year]);
    if (!period) throw new Problem("INVALID_VALUE", `The year is ${quote(cells[year])}; write it as 2019.`);
    if (!Object.hasOwn(SEXES, cells[sex]))
      throw new Problem("INVALID_VALUE", `The sex is ${quote(cells[sex])}; WHO's codes are 1, 2 and 9.`);

    let pattern = 0;
    const values: number[] = [];
    for (let i = 0; i < columns.length; i++) {
      const cell = cells[columns[i]] ?? "";
      if (cell === "") continue;
      pattern |= 1 << i;
      values.push(readNumber(cell, measure, 1));
    }
    const subject: Subject = { sex: SEXES[cells[sex]], period, measure, day, byCause: stored !== null };
    collector.buffer(place, subject).add(stored, agesOf(pattern), values, line);
    if (cells[births]) {
      collector
        .buffer(place, { ...subject, measure: "BIRTHS", day: null })
        .add(null, ALL_AGES, [readNumber(cells[births], "BIRTHS", 1)], line);
    }
  };
}

/** The ages of a row's filled columns, which have a bit each. In every one of WHO's age formats, a blank is included in the column to its left. */
function agesFilled(pattern: number): Age[] {
  const isFilled = (column: number): boolean => (pattern & (1 << column)) !== 0;
  const starts = STARTS.filter((_, i) => isFilled(i + 1));
  const groups = starts.map((from, i) => ageGroup(from, starts.at(i + 1) ?? Infinity));
  return [...(isFilled(0) ? ALL_AGES : []), ...groups, ...(isFilled(STARTS.length + 1) ? ["UNKNOWN" as const] : [])];
}
