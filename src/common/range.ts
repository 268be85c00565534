import { invalid } from "./problem.js";

/** Inclusive; a missing end is unbounded. */
export interface Range {
  readonly from?: number;
  readonly to?: number;
}

export function inRange(value: number, range: Range | undefined): boolean {
  return value >= (range?.from ?? -Infinity) && value <= (range?.to ?? Infinity);
}

export function checkRange(range: Range | undefined, field: string): void {
  if (range?.from === undefined || range.to === undefined || range.from <= range.to) return;
  throw invalid(`The range of ${field} runs backwards, from ${range.from} to ${range.to}.`, field);
}

export function describeRange({ from, to }: Range = {}): string {
  if (from === undefined) return to === undefined ? "any" : `up to ${to}`;
  if (to === undefined) return `${from} onwards`;
  return from === to ? `${from}` : `${from}-${to}`;
}

/** Sorted integers as runs: "1841-1913, 1919-2020". */
export function describeRuns(values: readonly number[]): string {
  const runs: { from: number; to: number }[] = [];
  for (const value of values) {
    const run = runs.at(-1);
    if (run?.to === value - 1) run.to = value;
    else runs.push({ from: value, to: value });
  }
  return runs.map(describeRange).join(", ");
}
