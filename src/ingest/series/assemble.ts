import { Problem } from "../../common/problem.js";
import type { WarningCode } from "../../common/warning-codes.js";
import type { Series } from "../../demography/core/index.js";
import { groupBy, last, sum } from "../../numerics/arrays.js";
import type { Age, AgeGroup } from "../labels/ages.js";
import { listed, type Notes, rounded } from "../notes.js";
import { needs } from "../source.js";
import { type Absence, withAbsentRows } from "./absent-rows.js";
import type { Entry, Subject } from "./cell-buffer.js";
import { agrees, describeSpan, finestSpans, type Overlapping, type Span } from "./overlaps.js";

export type Figures = Pick<Series, "ages" | "end" | "values" | "unknownAge">;

export interface Assembly extends Omit<Absence, "tell"> {
  readonly subject: Subject;
  readonly ends: ReadonlyMap<AgeGroup, number>;
  /** What two rows of one age mean. Exposure is repeated on the row of each cause, and has to agree. */
  readonly repeats: "REFUSE" | "AGREE" | "ADD";
  readonly hasPersonYears: boolean;
  readonly meaningOf999: "TOTAL" | "UNKNOWN";
  readonly unreadColumns: readonly string[];
  readonly notes: Notes;
  /** "the female deaths of 2019 in TR". */
  readonly describe: () => string;
}

const RECOUNTS = { times: [4, 12, 52, 53], spread: 1.1, least: 1000 };

/** One series from its rows, in any order. Null if it has no figure by age. */
export function assemble(entries: readonly Entry[], assembly: Assembly): Figures | null {
  const { subject, notes, describe } = assembly;
  if (assembly.repeats === "ADD" && (subject.measure === "POPULATION" || subject.measure === "EXPOSURE"))
    refuseRecounts(entries, assembly);
  const byAge = withoutRepeats(entries, assembly);
  const isRate = subject.measure === "RATE";
  const total = isRate ? NaN : (byAge.get("TOTAL")?.value ?? NaN);
  const unknownAge = isRate ? 0 : byAge.get("UNKNOWN")?.value || 0;
  const mismatch = (what: string, stated: number, parts: number): void =>
    notes.count(
      "TOTAL_MISMATCH",
      () =>
        `In ${describe()}, ${what} is given as ${stated}, and its parts add up to ${rounded(parts)}. The parts are stored.`,
    );
  const overlapping: Overlapping = {
    isRate,
    mismatch: (group, parts) => mismatch(`the group ${describeSpan(group)}`, group.value, parts),
  };
  if (subject.measure === "BIRTHS") return births(byAge, overlapping, assembly);

  const given = spansOf(byAge, assembly);
  if (given.every((span) => Number.isNaN(span.value))) {
    if (subject.sex === "UNKNOWN" && total >= 0) return { ages: [0], end: null, values: [0], unknownAge: total };
    // A rare cause's only death may be of unknown age.
    if (unknownAge > 0 && assembly.spansFile && assembly.meaning === "ZERO" && assembly.file.openFrom >= 0) {
      const ages = assembly.file.starts.filter((age) => age <= assembly.file.openFrom);
      if (ages.length > 0) return { ages, end: null, values: ages.map(() => 0), unknownAge };
    }
    if (total >= 0 || unknownAge > 0)
      notes.count("SERIES_WITHOUT_AGES", () => `No ages are given for ${describe()}, so that is not stored.`);
    return null;
  }
  const finest = finestSpans(given, overlapping);

  // The total tells whether absent rows hide anything.
  const counted = sum(finest.map((span) => span.value)) + unknownAge;
  const isChecked = !Number.isNaN(total + counted);
  if (isChecked && !agrees(total, counted)) mismatch("the total", total, counted);
  const byTotal = agrees(total, counted) ? "ZERO" : "MISSING";
  const meaning =
    isChecked && subject.measure === "DEATHS" && assembly.meaning === "IF_SMALL" ? byTotal : assembly.meaning;
  const spans = withAbsentRows(finest, {
    file: assembly.file,
    spansFile: assembly.spansFile,
    meaning,
    tell: (age, value) => warnOfAbsentRow(age, value, assembly),
  });
  const { end } = last(spans);
  return {
    ages: spans.map((span) => span.from),
    end: end === Infinity ? null : end,
    values: spans.map((span) => span.value),
    unknownAge,
  };
}

function warnOfAbsentRow(age: number, value: number, { notes, describe }: Assembly): void {
  const [code, stored, other]: [WarningCode, string, string] =
    value === 0 ? ["ROWS_ABSENT_AS_ZERO", "zero", "MISSING"] : ["ROWS_ABSENT", "missing, not as zero", "ZERO"];
  notes.count(
    code,
    () =>
      `Age ${age} has no row in ${describe()}, and is stored as ${stored}. If that is wrong, set absentRows to ${other}.`,
  );
}

/** Four, twelve or fifty-two nearly equal counts at every age are the same people, counted through a year. */
function refuseRecounts(entries: readonly Entry[], assembly: Assembly): void {
  const { describe, subject } = assembly;
  const repeats = [...groupBy(entries, ({ age }) => age).values()].map((same) => same.map(({ value }) => value));
  const large = repeats.filter((values) => Math.max(...values) >= RECOUNTS.least);
  const areAlike = (values: readonly number[]): boolean =>
    RECOUNTS.times.includes(values.length) && Math.max(...values) <= RECOUNTS.spread * Math.min(...values);
  if (large.length === 0 || !large.every(areAlike) || (subject.measure === "EXPOSURE" && assembly.hasPersonYears))
    return;
  const message = `The ${large[0].length} rows that ADD_UP would add at each age of ${describe()} are nearly equal, as the same people counted in each quarter, month or week are. People do not add up over time: keep one label, or have the column read as "quarter" or "month".`;
  throw needs("columns", "CONFLICTING_OPTION", message, entries[0].line);
}

function withoutRepeats(entries: readonly Entry[], assembly: Assembly): Map<Age, Entry> {
  const byAge = new Map<Age, Entry>();
  for (const entry of entries) {
    const age = entry.age === "999" ? assembly.meaningOf999 : entry.age;
    const earlier = byAge.get(age);
    byAge.set(age, earlier ? merged(earlier, entry, assembly) : entry);
  }
  return byAge;
}

function merged(earlier: Entry, entry: Entry, { repeats, unreadColumns, describe, subject }: Assembly): Entry {
  if (repeats === "ADD" && subject.measure !== "RATE") return { ...earlier, value: earlier.value + entry.value };
  const { age, line } = entry;
  const which = typeof age === "string" ? age.toLowerCase() : age.from;
  if (repeats === "AGREE") {
    if (Number.isNaN(earlier.value)) return entry;
    if (Number.isNaN(entry.value) || entry.value === earlier.value) return earlier;
    const message = `At age ${which}, ${describe()} is ${entry.value} here and ${earlier.value} in line ${earlier.line}. It has to be the same on every cause's row.`;
    throw new Problem("CONFLICTING_ROWS", message, { line });
  }
  const fault = `Age ${which} of ${describe()} is here and in line ${earlier.line}.`;
  if (unreadColumns.length === 0) throw new Problem("DUPLICATE_ROW", `${fault} Remove one.`, { line });
  const remedy = `If ${listed(unreadColumns)} tells the rows apart, give it a role with columns (CODE, CAUSE, ADD_UP), or keep one of its labels.`;
  throw needs("columns", "DUPLICATE_ROW", `${fault} ${remedy}`, line);
}

function spansOf(byAge: ReadonlyMap<Age, Entry>, { ends }: Assembly): Span[] {
  const spans: Span[] = [];
  for (const { age, value, line } of byAge.values()) {
    if (typeof age === "object") spans.push({ from: age.from, end: ends.get(age) ?? Infinity, value, line });
  }
  const older = byAge.get("OLDER");
  if (!older || Number.isNaN(older.value)) return spans;
  const from = Math.max(0, ...spans.filter((span) => span.value >= 0 && span.end < Infinity).map((span) => span.end));
  return from === 0
    ? spans
    : [...spans.filter((span) => span.from < from), { from, end: Infinity, value: older.value, line: older.line }];
}

/** Births stand on the row of age 0, or have no age, or are by the age of the mother. */
function births(byAge: ReadonlyMap<Age, Entry>, overlapping: Overlapping, assembly: Assembly): Figures | null {
  const known = [...byAge.values()].filter((entry) => entry.value >= 0);
  if (known.length === 0) return null;
  const whole =
    known.find(({ age }) => typeof age === "object" && age.from === 0 && (age.end ?? 1) <= 5) ??
    known.find(({ age }) => age === "TOTAL");
  const count = whole?.value ?? sumOverMothers([...byAge.values()], overlapping, assembly);
  return { ages: [0], end: 1, values: [count], unknownAge: 0 };
}

function sumOverMothers(entries: readonly Entry[], overlapping: Overlapping, { notes, describe }: Assembly): number {
  const groups = entries.flatMap(({ age, value, line }) =>
    typeof age === "object" ? { from: age.from, end: age.end ?? age.from + 1, value, line } : [],
  );
  const finest = finestSpans(groups, overlapping);
  const missing = finest.find(({ value }) => Number.isNaN(value));
  if (missing) {
    notes.count(
      "ROWS_ABSENT_AS_ZERO",
      () =>
        `Mothers aged ${describeSpan(missing)} have no figure in ${describe()}, which are the sum of the other ages. If that is too few, give the total.`,
    );
  }
  return sum([...finest, ...entries.filter(({ age }) => typeof age === "string")].map(({ value }) => value || 0));
}
