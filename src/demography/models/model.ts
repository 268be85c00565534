import type { AgeGrid } from "../ages.js";
import type { Warning } from "../problem.js";
import type { Range } from "../range.js";

export type ModelFamily = "LEE_CARTER";
export type Estimator = "POISSON" | "SVD";

/** A model as a caller asks for it. */
export interface ModelRequest {
  readonly family: ModelFamily;
  readonly estimator?: Estimator;
  readonly ages?: Range;
  readonly years?: Range;
  readonly excludeYears?: readonly number[];
}

/** A request with nothing left to choose. */
export interface ModelSpec {
  readonly family: ModelFamily;
  readonly estimator: Estimator;
  readonly grid: AgeGrid;
  readonly years: readonly number[];
}

export interface PeriodTerm {
  readonly bx: readonly number[];
  readonly kt: readonly number[];
}

/** What an estimator finds: `log m(x, t) = ax + the sum over terms of bx kt`. */
export interface Estimate {
  readonly ax: readonly number[];
  readonly terms: readonly PeriodTerm[];
  readonly converged: boolean;
  readonly warnings: readonly Warning[];
}

/** Plain JSON, because scenarios store it. */
export interface FittedModel extends ModelSpec, Estimate {
  readonly deviance: number | null;
  readonly logLikelihood: number | null;
}

/** Log death rates by age in one fitted year, given by its position. */
export function fittedLogRates({ ax, terms }: Estimate, yearIndex: number): number[] {
  return ax.map((level, x) => terms.reduce((total, { bx, kt }) => total + bx[x] * kt[yearIndex], level));
}
