import type { Age } from "../labels/ages.js";

/**
 * The labels of a buffer's rows, as a list that runs back from the last. Thousands of buffers have the same ages on the
 * same pattern of lines, and share one list.
 */
export class RowTrail {
  static readonly START = new RowTrail(null, null, [], 0);
  private latestNext?: RowTrail;

  private constructor(
    private readonly previous: RowTrail | null,
    readonly cause: string | null,
    readonly ages: readonly Age[],
    /** Lines since the buffer's first row. */
    readonly offset: number,
  ) {}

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
