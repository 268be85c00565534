import { checkAges, HIGHEST_AGE } from "../ages.js";
import { invalid } from "../problem.js";

export type A0Rule = "ANDREEV_KINGKADE" | "COALE_DEMENY";
export type AxRule = "GREVILLE" | "MIDPOINT" | "CONSTANT_HAZARD";
export type ClosureRule = "AUTOMATIC" | "CONSTANT_RATE" | "KANNISTO";

/** Every choice that goes into a life table. */
export interface Conventions {
  readonly radix: number;
  /** Older ages are pooled into one open interval before the table is built. */
  readonly openAge: number | null;
  /** The finished table is shown on these intervals. */
  readonly ages: readonly number[] | null;
  /** The counts of this many calendar years, ending in the one asked for, are added up. */
  readonly poolYears: number;
  readonly a0: A0Rule;
  readonly ax: AxRule;
  readonly closure: ClosureRule;
}

export const DEFAULT_CONVENTIONS: Conventions = {
  radix: 100_000,
  openAge: null,
  ages: null,
  poolYears: 1,
  a0: "ANDREEV_KINGKADE",
  ax: "GREVILLE",
  closure: "AUTOMATIC",
};

const LARGEST_RADIX = 1e15;
const MOST_POOLED_YEARS = 50;

export function resolveConventions(options: Partial<Conventions> = {}, defaults = DEFAULT_CONVENTIONS): Conventions {
  const conventions = { ...defaults, ...options };
  const { radix, openAge, ages, poolYears } = conventions;
  if (!(radix > 0 && radix <= LARGEST_RADIX)) {
    throw invalid(`The radix is ${radix}; it must be above 0 and at most ${LARGEST_RADIX.toExponential()}.`, "radix");
  }
  if (openAge !== null && (openAge < 0 || openAge > HIGHEST_AGE)) {
    throw invalid(`openAge is ${openAge}; ages run from 0 to ${HIGHEST_AGE}.`, "openAge");
  }
  if (poolYears < 1 || poolYears > MOST_POOLED_YEARS) {
    throw invalid(`poolYears is ${poolYears}; it counts the years, from 1 to ${MOST_POOLED_YEARS}.`, "poolYears");
  }
  if (ages) checkAges(ages, "ages");
  return conventions;
}
