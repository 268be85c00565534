import { clamp, mean } from "../../../numerics/arrays.js";
import { type AgeGrid, widthAt } from "../../ages.js";
import { lawRate } from "../../laws/fit.js";
import { LAWS, type Law } from "../../laws/laws.js";
import type { EstimatedModel } from "../../models/model.js";

/** A law's parameters in each of a run of calendar years, or of birth years. */
export interface LawHistory {
  readonly law: Law;
  readonly by: "PERIOD" | "COHORT";
  /** The age at which the law's z is 0. */
  readonly originAge: number;
  readonly times: readonly number[];
  /** By parameter, then by time. */
  readonly values: readonly (readonly number[])[];
}

/** How near to a bound a parameter is taken to come, as a share of its mean distance from it. */
const NEAREST = 0.05;

/**
 * Each parameter as the logit of its place between its bounds, so that no forecast can leave them. Far from the upper
 * bound that is its logarithm. A fit that lands on a bound is moved just inside.
 */
export function unbounded({ law, values }: LawHistory): number[][] {
  return values.map((series, j) => {
    const { lower, upper, isFreeNearZero } = boundsOf(law, j);
    const shares = series.map((value) => (value - lower) / (upper - lower));
    const usual = clamp(mean(shares), 1e-9, 1 - 1e-3);
    const least = isFreeNearZero ? Number.MIN_VALUE : NEAREST * usual;
    return shares
      .map((share) => clamp(share, least, 1 - NEAREST * (1 - usual)))
      .map((share) => Math.log(share / (1 - share)));
  });
}

/** The parameters that values from `unbounded` stand for. */
export function bounded(law: Law, point: readonly number[]): number[] {
  return point.map((value, j) => {
    const { lower, upper } = boundsOf(law, j);
    return lower + (upper - lower) / (1 + Math.exp(-value));
  });
}

export function logRateAt(
  { law, originAge }: LawHistory,
  parameters: readonly number[],
  grid: AgeGrid,
  x: number,
): number {
  return Math.log(lawRate({ law, originAge, parameters }, grid.ages[x], widthAt(grid, x) ?? 1));
}

/** A lower bound below this only keeps a logarithm finite, and no fit comes to rest on it. */
const TOKEN_BOUND = 1e-9;

function boundsOf(law: Law, j: number): { lower: number; upper: number; isFreeNearZero: boolean } {
  const { lower, upper, logarithmic } = LAWS[law].parameters[j];
  return { lower: logarithmic ? 0 : lower, upper, isFreeNearZero: logarithmic && lower < TOKEN_BOUND };
}

export interface LawTrend extends Pick<LawHistory, "law" | "by" | "originAge"> {
  readonly years: readonly number[];
  readonly parameters: readonly { readonly name: string; readonly values: readonly number[] }[];
}

/** Null for a model of another family. */
export function lawTrendOf({ family, details }: EstimatedModel): LawTrend | null {
  if (family !== "LAW_PARAMETERS") return null;
  const { law, by, originAge, times, values } = details as LawHistory;
  const parameters = LAWS[law].parameters.map(({ name }, j) => ({ name, values: values[j] }));
  return { law, by, originAge, years: times, parameters };
}
