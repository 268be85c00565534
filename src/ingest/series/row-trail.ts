import { groupBy } from "../../numerics/arrays.js";
import type { Age } from "../labels/ages.js";
import { AgeLabels } from "./age-ends.js";

/**
 * The labels of a buffer's rows, as a list that runs back from the last. Thousands of buffers have the same ages on the
 * same pattern of lines, and share one list.
 */
export class RowTrail {
  private latestNext?: RowTrail;

  private constructor(
    private readonly previous: RowTrail | null,
    readonly cause: string | null,
    readonly ages: readonly Age[],
    /** Lines since the buffer's first row. */
    readonly offset: number,
  ) {}

  static empty(): RowTrail {
    return new RowTrail(null, null, [], 0);
  }

  followedBy(cause: string | null, ages: readonly Age[], offset: number): RowTrail {
    const known = this.latestNext;
    if (known?.ages === ages && known.cause === cause && known.offset === offset) return known;
    this.latestNext = new RowTrail(this, cause, ages, offset);
    return this.latestNext;
  }

  /** From the first to this one. */
  get rows(): RowTrail[] {
    const rows: RowTrail[] = this.previous ? [this] : [];
    for (let row = this.previous; row?.previous; row = row.previous) rows.push(row);
    return rows.reverse();
  }
}

/** Where one cause's figures stand among those of a buffer. */
export interface CauseRows {
  readonly cause: string | null;
  readonly rows: readonly RowTrail[];
  /** Of each row, the position of its first figure. */
  readonly starts: readonly number[];
  /** Of each figure. */
  readonly ages: readonly Age[];
}

/** What follows from a buffer's labels, whatever its figures. */
export class RowPattern {
  readonly labels: AgeLabels;
  readonly causes: readonly CauseRows[];
  readonly rowCount: number;

  constructor({ rows: all }: RowTrail) {
    let next = 0;
    const starts = all.map(({ ages: { length } }) => (next += length) - length);
    this.rowCount = all.length;
    this.labels = new AgeLabels(all.map(({ ages }) => ages));
    this.causes = [...groupBy([...all.keys()], (row) => all[row].cause)].map(([cause, own]) => {
      const rows = own.map((row) => all[row]);
      const ages = rows.length === 1 ? rows[0].ages : rows.flatMap((row) => row.ages);
      return { cause, rows, starts: own.map((row) => starts[row]), ages };
    });
  }
}
