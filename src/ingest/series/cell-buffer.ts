import { LRUCache } from "lru-cache";
import {
  COUNT_DATES,
  type CountDate,
  MEASURES,
  type Measure,
  SEXES,
  type Sex,
  type Slot,
} from "../../demography/core/index.js";
import type { Age } from "../labels/ages.js";
import { TABLE_FUNCTIONS, type TableFunction } from "../labels/life-table.js";
import type { Period } from "../labels/periods.js";
import { Blocks, NumberList } from "./number-list.js";
import { type CauseRows, RowPattern, RowTrail } from "./row-trail.js";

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

/** Where a subject's figures are stored. Those of unknown sex belong to both sexes together. */
export function slotOf({ sex, period, measure, day, byCause }: Subject, year = period.year): Slot {
  return { sex: sex === "UNKNOWN" ? "TOTAL" : sex, year, measure, countDate: day?.countDate ?? null, byCause };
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

/** What the buffers of one file share. */
export class CellPool {
  readonly blocks = new Blocks();
  readonly noRows = RowTrail.empty();
  /** Only the latest, since in an irregular file each buffer has its own. */
  readonly patterns = new LRUCache<RowTrail, RowPattern>({ max: 20, memoMethod: (trail) => new RowPattern(trail) });
}

/** The figures of one subject, in a flat list: an object for each would take ten times the memory. */
export class CellBuffer {
  isOfLifeTable = false;
  hasZeros = false;
  private readonly values: NumberList;
  private trail: RowTrail;
  private firstLine = 0;

  constructor(
    readonly subject: Subject,
    readonly pool: CellPool,
  ) {
    this.values = new NumberList(pool.blocks);
    this.trail = pool.noRows;
  }

  add(cause: string | null, ages: readonly Age[], values: readonly number[], line: number): void {
    if (this.trail === this.pool.noRows) this.firstLine = line;
    this.trail = this.trail.followedBy(cause, ages, line - this.firstLine);
    this.push(values);
  }

  /** Takes in another buffer's rows, as they are or as those of one cause. */
  append(other: CellBuffer, cause?: string): void {
    for (const row of other.trail.rows) this.add(cause ?? row.cause, row.ages, [], other.firstLine + row.offset);
    this.push(other.values.toArray());
  }

  /** The same figures as those of one cause; null is all causes. */
  ofCause(cause: string | null): CellBuffer {
    if (cause === null || this.subject.byCause) return this;
    const buffer = new CellBuffer({ ...this.subject, byCause: true }, this.pool);
    buffer.append(this, cause);
    return buffer;
  }

  /** How many figures it holds. */
  get size(): number {
    return this.values.length;
  }

  get pattern(): RowPattern {
    return this.pool.patterns.memo(this.trail);
  }

  /** Each cause's figures, in the order of its ages. */
  *valuesByCause(): Generator<[rows: CauseRows, values: number[]]> {
    const all = this.values.toArray();
    for (const own of this.pattern.causes) {
      const { rows, starts } = own;
      const values = all.slice(starts[0], starts[0] + rows[0].ages.length);
      for (let row = 1; row < rows.length; row++)
        for (let i = 0; i < rows[row].ages.length; i++) values.push(all[starts[row] + i]);
      yield [own, values];
    }
  }

  /** Of all causes at once. */
  get entries(): Entry[] {
    return [...this.entriesByCause()].flatMap(([, entries]) => entries);
  }

  /** Yields one cause at a time, so that its entries are soon collected. */
  *entriesByCause(): Generator<[cause: string | null, entries: Entry[]]> {
    for (const [rows, values] of this.valuesByCause()) yield [rows.cause, this.entriesOf(rows, values)];
  }

  entriesOf({ rows }: CauseRows, values: readonly number[]): Entry[] {
    const entries: Entry[] = [];
    for (const { ages, offset } of rows)
      for (const age of ages) entries.push({ age, value: values[entries.length], line: this.firstLine + offset });
    return entries;
  }

  private push(values: readonly number[]): void {
    this.values.push(values);
    this.hasZeros ||= values.includes(0);
  }
}
