import { invalid } from "../../common/problem.js";
import { checkAges, HIGHEST_AGE } from "../core/ages.js";
import { CURRENT_EDITIONS, type Editions, FIRST_EDITIONS } from "../core/editions.js";
import type { PopulationMean } from "../core/schedule.js";
import type { LawSpec } from "../laws/fit.js";
import type { Smoothing } from "./smoothing/options.js";

export type A0Rule = "ANDREEV_KINGKADE" | "COALE_DEMENY";
export type AxRule = "GREVILLE" | "MIDPOINT" | "CONSTANT_HAZARD" | "OBSERVED" | "OBSERVED_COMPLETED_YEARS";
export type ClosureRule = "AUTOMATIC" | "CONSTANT_RATE" | "KANNISTO" | "THREE_POINT_GOMPERTZ";

export interface ClosureLaw extends LawSpec {
  /** The first age whose rate comes from the law. Default: where the fitted ages end. */
  readonly fromAge?: number;
}

/** The choices that turn the data into one schedule of counts. */
export interface CountConventions {
  /** The counts of this many calendar years, ending in the one asked for, are added up. */
  readonly poolYears: number;
  /** The counts are added up, or split, into these intervals. */
  readonly regroupAges: readonly number[] | null;
  /** How the counts at a year's two ends become its exposure. */
  readonly populationMean: PopulationMean;
  readonly oldAgeExposure: "REGISTERED" | "EXTINCT_COHORTS";
}

/** Every choice that goes into a life table. */
export interface Conventions extends CountConventions {
  readonly radix: number;
  /** Older ages are pooled into one open interval before the table is built. */
  readonly openAge: number | null;
  /** The finished table is shown on these intervals. */
  readonly ages: readonly number[] | null;
  /** What infant deaths are divided by. */
  readonly infantRate: "EXPOSURE" | "BIRTHS";
  readonly a0: A0Rule;
  readonly ax: AxRule;
  /** Take the place of `a0` and `ax` in the first of the data's intervals. */
  readonly axValues: readonly number[] | null;
  readonly closure: ClosureRule;
  /** Takes the place of `closure`. */
  readonly closureLaw: ClosureLaw | null;
  /** For a small area: its rates lean on those of a standard. Takes the place of `ax` and the closure. */
  readonly smoothing?: Smoothing;
  /** No option of the API: the current ones, or those that a scenario version stored. */
  readonly editions: Editions;
}

/** What the first release did. A stored version takes these for every choice that it does not name. */
const FIRST_CONVENTIONS: Conventions = {
  poolYears: 1,
  regroupAges: null,
  populationMean: "ARITHMETIC",
  oldAgeExposure: "REGISTERED",
  radix: 100_000,
  openAge: null,
  ages: null,
  infantRate: "EXPOSURE",
  a0: "ANDREEV_KINGKADE",
  ax: "GREVILLE",
  axValues: null,
  closure: "AUTOMATIC",
  closureLaw: null,
  editions: FIRST_EDITIONS,
};

export const DEFAULT_CONVENTIONS: Conventions = { ...FIRST_CONVENTIONS, editions: CURRENT_EDITIONS };

/** The conventions of a scenario version, which may have been stored before some choices and methods existed. */
export function storedConventions(stored: Partial<Conventions>): Conventions {
  return { ...FIRST_CONVENTIONS, ...stored, editions: { ...FIRST_EDITIONS, ...stored.editions } };
}

/** Whether mortality rises with age inside an open interval. If not, its rate is constant, as in the textbooks. */
export function completesOpenInterval({ closure, closureLaw, editions }: Conventions): boolean {
  return editions.ageGroups > 1 && (closure !== "CONSTANT_RATE" || closureLaw !== null);
}

const RADIX = { least: 1e-6, most: 1e15 };
const MOST_POOLED_YEARS = 50;

export function resolveConventions(options: Partial<Conventions> = {}, defaults = DEFAULT_CONVENTIONS): Conventions {
  const conventions = { ...defaults, ...(options.closure && { closureLaw: null }), ...options };
  const { radix, openAge, ages, poolYears, regroupAges, ax } = conventions;
  if (!(radix >= RADIX.least && radix <= RADIX.most)) {
    throw invalid(`The radix is ${radix}; it runs from ${RADIX.least} to ${RADIX.most.toExponential()}.`, "radix");
  }
  if (openAge !== null && (openAge < 0 || openAge > HIGHEST_AGE)) {
    throw invalid(`openAge is ${openAge}; ages run from 0 to ${HIGHEST_AGE}.`, "openAge");
  }
  if (poolYears < 1 || poolYears > MOST_POOLED_YEARS) {
    throw invalid(`poolYears is ${poolYears}; it counts the years, from 1 to ${MOST_POOLED_YEARS}.`, "poolYears");
  }
  if (ages) checkAges(ages, "ages");
  if (regroupAges) checkAges(regroupAges, "regroupAges");
  if (ax === "OBSERVED" && !regroupAges) {
    throw invalid(`ax ${ax} is measured while single ages are added into groups; name those in regroupAges.`, "ax");
  }
  if (options.closureLaw && options.closure && options.closure !== "AUTOMATIC") {
    throw invalid("Give closure or closureLaw, not both.", "closureLaw");
  }
  if (options.smoothing) checkSmoothing(options.smoothing, options);
  return conventions;
}

function checkSmoothing({ bases }: Smoothing, options: Partial<Conventions>): void {
  if (!bases) {
    throw invalid("Smoothing applies to the period tables of a stored population's observed years.", "smoothing");
  }
  const other = (["closure", "closureLaw", "ax", "axValues", "infantRate", "regroupAges"] as const).find(
    (name) => options[name],
  );
  if (other) throw invalid(`A smoothed table takes its shape from the standard, so leave out ${other}.`, other);
}

export function isObserved(rule: string): boolean {
  return rule === "OBSERVED" || rule === "OBSERVED_COMPLETED_YEARS";
}
