// Ages that have no row: zero deaths that the office left out, or figures that are missing.
import { last, sequence } from "../../numerics/arrays.js";
import type { AgeLabels } from "./age-ends.js";
import type { Span } from "./overlaps.js";

export interface Absence {
  /** The labels of the same measure in the whole file. */
  readonly file: AgeLabels;
  /** `IF_SMALL` takes an absent row for zero where the counts beside it are small enough for that. */
  readonly meaning: "ZERO" | "IF_SMALL" | "MISSING";
  /** The series reaches as far as the file's ages do, even where its absent rows are missing. */
  readonly spansFile: boolean;
  tell(from: number, value: number): void;
}

/** Beside ages or months that have more deaths than this, none at all is not credible. */
export const SMALL_COUNT = 30;

export function withAbsentRows(spans: readonly Span[], absence: Absence): readonly Span[] {
  const { file, spansFile } = absence;
  const filled: Span[] = [];
  const fill = (from: number, end: number, before?: Span, after?: Span): void => {
    if (from >= end) return;
    const smallest = Math.min(before?.value ?? Infinity, after?.value ?? Infinity);
    const isZero = absence.meaning === "ZERO" || (absence.meaning === "IF_SMALL" && smallest <= SMALL_COUNT);
    if (!isZero && !spansFile && !(before && after)) return;
    const starts = startsWithin(from, end, file, before, after);
    for (const [i, start] of starts.entries()) {
      filled.push({ from: start, end: starts.at(i + 1) ?? end, value: isZero ? 0 : NaN, line: 0 });
      absence.tell(start, last(filled).value);
    }
  };

  let before: Span | undefined;
  for (const span of spans) {
    fill(before?.end ?? file.starts[0], span.from, before, span);
    filled.push(span);
    before = span;
  }
  if (file.openFrom >= last(spans).end && file.openFrom < Infinity) fill(last(spans).end, Infinity, last(spans));
  return filled;
}

function startsWithin(from: number, end: number, file: AgeLabels, before?: Span, after?: Span): number[] {
  const width = before && after && before.end - before.from === after.end - after.from ? after.end - after.from : 0;
  if (width > 0 && (end - from) % width === 0) return sequence(from, end - width, width);
  return [from, ...file.starts.filter((start) => start > from && start < end)];
}
