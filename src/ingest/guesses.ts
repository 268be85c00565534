import type { ErrorCode } from "../common/error-codes.js";
import type { Fault } from "../common/problem.js";
import type { Measure } from "../demography/core/index.js";
import type { FileOptions } from "./source.js";

/** A meaning that the reader gave to a file's figures, and that neither plain headings nor options state. */
export interface Assumption {
  readonly about: keyof typeof SETTLED_BY;
  /** Undefined where it bears on every measure. */
  readonly measure?: Measure;
  /** What was assumed and how to settle it, for the refusal if the figures do not bear it out. */
  readonly remedy: string;
  readonly line?: number;
}

/** An assumption, and the figures of an import that rest on it. */
export interface Guess extends Assumption {
  readonly population: string;
  /** By their keys. */
  readonly slots: readonly string[];
  readonly file: string;
  /** The file's place in the import. */
  readonly index: number;
}

const SETTLED_BY = {
  MEASURE: ["measure", "MEASURE_NEEDED"],
  COLUMN: ["columns", "MISSING_COLUMN"],
  ALL_CAUSES: ["cause", "CAUSE_NEEDED"],
} as const satisfies Record<string, readonly [keyof FileOptions, ErrorCode]>;

export function bearsOn(assumption: Assumption, measure: Measure): boolean {
  return (assumption.measure ?? measure) === measure;
}

/** The refusal of figures that contradict what was assumed of them. */
export function refutation({ about, remedy, line }: Assumption, finding: string): Fault {
  const [option, code] = SETTLED_BY[about];
  return { code, message: `${finding} ${remedy}`, field: [option], line };
}
