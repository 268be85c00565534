import { COUNT_DATES, type CountDate, MEASURES, type Measure, SEXES, type Sex } from "../../demography/core/index.js";
import { groupBy } from "../../numerics/arrays.js";
import type { Age } from "../labels/ages.js";
import { TABLE_FUNCTIONS, type TableFunction } from "../labels/life-table.js";
import type { Period } from "../labels/periods.js";
import { NumberList } from "./number-list.js";
import { RowTrail } from "./row-trail.js";

export interface Subject {
  readonly sex: Sex | "UNKNOWN";
  readonly period: Period;
  readonly measure: Measure;
  readonly day: { readonly countDate: CountDate; readonly countedOn?: string } | null;
  readonly byCause: boolean;
  /** For a function of a life table, which is yet to become rates. */
  readonly tableFunction?: TableFunction;
  /** Where the file says it of these figures. */
  readonly modelled?: boolean;
}

const SUBJECT_SEXES = [...SEXES, "UNKNOWN"];

/** A number, since building and hashing a text for every cell is slow. Each part has its own digits. */
export function keyOfSubject({ sex, period, measure, day, byCause, tableFunction }: Subject): number {
  const countDate = day ? COUNT_DATES.indexOf(day.countDate) + 1 : 0;
  const kind = ((SUBJECT_SEXES.indexOf(sex) * 8 + MEASURES.indexOf(measure)) * 8 + countDate) * 2 + Number(byCause);
  const part = period.part ? period.part.index + (period.part.perYear === 4 ? 1 : 6) : 0;
  const detail = part * 10 + (tableFunction ? TABLE_FUNCTIONS.indexOf(tableFunction) + 1 : 0);
  return ((detail * 1000 + period.lastYear - period.year) * 10_000 + period.year) * 1000 + kind;
}

export interface Entry {
  readonly age: Age;
  readonly value: number;
  readonly line: number;
}

/** The figures of one subject, in flat arrays: an object for each would take ten times the memory. */
export class CellBuffer {
  isOfLifeTable = false;
  private readonly values = new NumberList();
  private trail = RowTrail.START;
  private firstLine = 0;

  constructor(readonly subject: Subject) {}

  add(cause: string | null, ages: readonly Age[], values: readonly number[], line: number): void {
    if (this.trail === RowTrail.START) this.firstLine = line;
    this.trail = this.trail.followedBy(cause, ages, line - this.firstLine);
    for (const value of values) this.values.push(value);
  }

  /** Takes in another buffer's rows, as they are or as those of one cause. */
  append(other: CellBuffer, cause?: string): void {
    for (const row of other.trail.rows) this.add(cause ?? row.cause, row.ages, [], other.firstLine + row.offset);
    for (const value of Array.from(other.values.values)) this.values.push(value);
  }

  /** The same figures as those of one cause; null is all causes. */
  ofCause(cause: string | null): CellBuffer {
    if (cause === null || this.subject.byCause) return this;
    const buffer = new CellBuffer({ ...this.subject, byCause: true });
    buffer.append(this, cause);
    return buffer;
  }

  get ageLists(): (readonly Age[])[] {
    return this.trail.rows.map(({ ages }) => ages);
  }

  get hasZeros(): boolean {
    return this.values.values.includes(0);
  }

  /** Yields one cause at a time, so that its entries are soon collected. */
  *entriesByCause(): Generator<[cause: string | null, entries: Entry[]]> {
    const { values } = this.values;
    let next = 0;
    const all = this.trail.rows;
    const starts = all.map(({ ages: { length } }) => (next += length) - length);
    for (const [cause, rows] of groupBy([...all.keys()], (row) => all[row].cause)) {
      const entries: Entry[] = [];
      for (const row of rows) {
        const { ages, offset } = all[row];
        for (let i = 0; i < ages.length; i++)
          entries.push({ age: ages[i], value: values[starts[row] + i], line: this.firstLine + offset });
      }
      yield [cause, entries];
    }
  }
}
