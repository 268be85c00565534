import type { Limits } from "../../common/limits.js";
import type { Warning } from "../../common/problem.js";
import type { Conventions } from "../life-table/conventions.js";
import type { Mortality } from "../mortality/mortality.js";
import type { AgeYearTable } from "./age-year-table.js";
import type { CauseEffect, Effect } from "./effects.js";
import type { Extent, Phased } from "./extent.js";

/** What one of a definition's adjustments came to, for the reader. */
export interface AppliedAdjustment {
  readonly index: number;
  readonly description: string;
  readonly solvedFactor?: number;
  readonly causeShares?: AgeYearTable;
}

export interface FoundCause extends Pick<CauseEffect, "cause" | "group" | "shares"> {
  readonly warnings: readonly Warning[];
}

/** What an adjustment is resolved against. */
export interface AdjustmentContext {
  /** The rates before any adjustment. */
  readonly base: Mortality;
  /** The rates that the adjustments before this one leave. */
  readonly soFar: Mortality;
  readonly isForecast: boolean;
  readonly conventions: Conventions;
  /** The stored shares of the cause that it names, if it names one. */
  readonly cause: FoundCause | null;
}

export interface ResolvedAdjustment extends Omit<AppliedAdjustment, "index"> {
  readonly effect: Effect;
  /** Where it acts, with its first year filled in. */
  readonly extent: Phased;
}

/**
 * A kind of adjustment: a field of the API's input `Adjustment`. Its `ages`, `years` and `sex` are checked and applied
 * for it. `kinds/scale.ts` is a short example.
 */
export interface AdjustmentKind<Input extends Extent> {
  /** Throws for the faults that show without any data. `earlier` holds the scenario's earlier ones of this kind. */
  check(input: Input, earlier: readonly Input[]): void;
  /** Works out what it does to one sex's rates. */
  resolve(input: Input, context: AdjustmentContext): ResolvedAdjustment;
  /** The most that one scenario may have, where that is fewer than it may have of all kinds. */
  readonly limit?: { readonly count: number; readonly plural: string };
}

/** The factors that an adjustment may multiply a rate by. */
export const RATE_FACTORS: Limits = [1e-6, 1e3];
