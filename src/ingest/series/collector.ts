import { checkName, quote } from "../../demography/names.js";
import { attempt, Problem } from "../../demography/problem.js";
import { COUNT_DATES, type CountDate, MEASURES, type Measure } from "../../demography/series.js";
import { SEXES, type Sex } from "../../demography/sex.js";
import { groupBy } from "../../numerics/arrays.js";
import type { Row } from "../files/sheet.js";
import type { Habits } from "../formats/format.js";
import type { Age } from "../labels/ages.js";
import type { Period } from "../labels/periods.js";
import { remembering } from "../labels/words.js";
import { Notes } from "../notes.js";
import { NumberList } from "./number-list.js";

export interface PlaceLabel {
  /** Null when the file does not say whose figures these are. */
  readonly code: string | null;
  readonly name?: string;
  readonly parentCode?: string;
  /** "country", "province". */
  readonly level?: string;
}

export interface Subject {
  readonly sex: Sex | "UNKNOWN";
  readonly period: Period;
  readonly measure: Measure;
  readonly day: { readonly countDate: CountDate; readonly countedOn?: string } | null;
  readonly byCause: boolean;
}

const SUBJECT_SEXES = [...SEXES, "UNKNOWN"];

/** A number, since building and hashing a text for every cell is slow. Each part has its own digits. */
function keyOfSubject({ sex, period, measure, day, byCause }: Subject): number {
  const countDate = day ? COUNT_DATES.indexOf(day.countDate) + 1 : 0;
  const kind = ((SUBJECT_SEXES.indexOf(sex) * 8 + MEASURES.indexOf(measure)) * 8 + countDate) * 2 + Number(byCause);
  return ((period.lastYear - period.year) * 10_000 + period.year) * 1000 + kind;
}

export interface Entry {
  readonly age: Age;
  readonly value: number;
  readonly line: number;
}

/** The figures of one subject, in flat arrays: an object for each would take ten times the memory. */
export class Pile {
  readonly ageLists: (readonly Age[])[] = [];
  private readonly values = new NumberList();
  private readonly causes: (string | null)[] = [];
  private readonly lines: number[] = [];

  constructor(readonly subject: Subject) {}

  add(cause: string | null, ages: readonly Age[], values: readonly number[], line: number): void {
    this.causes.push(cause);
    this.ageLists.push(ages);
    this.lines.push(line);
    for (const value of values) this.values.push(value);
  }

  get hasZeros(): boolean {
    return this.values.values.includes(0);
  }

  /** One cause at a time, so that its entries die young. */
  *entriesByCause(): Generator<[cause: string | null, entries: Entry[]]> {
    const { values } = this.values;
    let next = 0;
    const offsets = this.ageLists.map(({ length }) => (next += length) - length);
    for (const [cause, rows] of groupBy([...this.causes.keys()], (row) => this.causes[row])) {
      const entries: Entry[] = [];
      for (const row of rows) {
        const ages = this.ageLists[row];
        for (let i = 0; i < ages.length; i++)
          entries.push({ age: ages[i], value: values[offsets[row] + i], line: this.lines[row] });
      }
      yield [cause, entries];
    }
  }
}

export interface Place extends PlaceLabel {
  readonly piles: Map<number, Pile>;
}

/** Enough to show a pattern; one wrong option can spoil every line. */
const MOST_PROBLEMS = 20;
const MOST_PILES = 500_000;
/** These concern the whole table, so that one is enough. */
const FINAL = /_NEEDED$|^(UNSUPPORTED_DATA|CONFLICTING_OPTION|AMBIGUOUS_NUMBER|TOO_LARGE)$/;

/** All that one file holds, as it is read. */
export class Collector {
  readonly places = new Map<string | null, Place>();
  readonly notes = new Notes();
  readonly problems: Problem[] = [];
  habits: Habits = {};
  /** Columns that may be what tells two rows apart. */
  unreadColumns: readonly string[] = [];
  /** Rows that differ only in a column of role ADD_UP are added. */
  addsRepeats = false;
  private piles = 0;
  /** "TR", "tr" and "TR." are one population. */
  private readonly keyOf = remembering((code) =>
    code.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").replace(/\.$/, ""),
  );

  place(label: PlaceLabel): Place {
    const key = label.code === null ? null : this.keyOf(label.code);
    const known = this.places.get(key);
    if (known) {
      if (known.code !== label.code && known.code !== label.code?.replace(/\s+/g, " ")) {
        this.notes.say("SPELLINGS_JOINED", `${quote(label.code ?? "")} is read as ${quote(known.code ?? "")}.`);
      }
      return known;
    }
    const [code, name, parentCode] = [label.code, label.name, label.parentCode].map((text) =>
      text?.replace(/\s+/g, " ").normalize(),
    );
    if (code !== undefined) checkName(code, "The population");
    if (name) checkName(name, "The population's name");
    if (parentCode) checkName(parentCode, "The parent");
    const place = {
      ...label,
      code: code ?? null,
      name: name || undefined,
      parentCode: parentCode || undefined,
      piles: new Map<number, Pile>(),
    };
    this.places.set(key, place);
    return place;
  }

  pile(label: PlaceLabel, subject: Subject): Pile {
    const { piles } = this.place(label);
    const key = keyOfSubject(subject);
    const known = piles.get(key);
    if (known) return known;
    if (++this.piles > MOST_PILES)
      throw new Problem(
        "TOO_LARGE",
        `A file can hold ${MOST_PILES} combinations of population, sex, year and measure. Split it.`,
      );
    const pile = new Pile(subject);
    piles.set(key, pile);
    return pile;
  }

  /** Reads each row, and notes what is wrong with it under its line. */
  readRows(rows: Iterable<Row>, read: (row: Row) => void): void {
    for (const row of rows) {
      const outcome = attempt(() => read(row));
      if (!(outcome instanceof Problem)) continue;
      const problem = new Problem(outcome.code, outcome.message, { ...outcome.place, line: row.line });
      if (FINAL.test(problem.code)) throw problem;
      if (!this.report(problem)) return;
    }
  }

  /** False once there are enough. */
  report(problem: Problem): boolean {
    const isNew = !this.problems.some(
      ({ message, place }) => message === problem.message || (place.line && place.line === problem.place.line),
    );
    if (isNew && this.problems.length < MOST_PROBLEMS) this.problems.push(problem);
    return this.problems.length < MOST_PROBLEMS;
  }
}
