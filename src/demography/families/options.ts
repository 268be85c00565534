import type { Law } from "../laws/laws.js";
import { invalid, type Warning } from "../problem.js";

export const OPTION_NAMES = ["link", "minCohortCells", "polynomial", "functional", "group", "lawTrend"] as const;

export interface CommonFactor {
  readonly bx: readonly number[];
  readonly kt: readonly number[];
  readonly warnings: readonly Warning[];
}

/** The options that only these families take. */
export interface FamilyOptions {
  readonly link?: "LOG" | "LOGIT";
  readonly minCohortCells?: number;
  readonly polynomial?: {
    readonly ageDegree?: number;
    readonly timeDegree?: number;
    readonly interactionDegree?: number;
  };
  readonly functional?: { readonly components?: number; readonly robust?: boolean; readonly decay?: number };
  /** Codes of the populations whose counts together give a common factor. */
  readonly group?: readonly string[];
  /** That factor. Whoever can load the group's data sets it before the fit. */
  readonly commonFactor?: CommonFactor;
  readonly lawTrend?: { readonly law: Law; readonly by?: "PERIOD" | "COHORT" };
  /** Set by the recommended method: the data ends in a shock, which the fit leaves out. */
  readonly endsInShock?: boolean;
  /** Set for a forecast, which cannot carry a steep trend in a cohort term forward. */
  readonly movesCohortTrend?: boolean;
}

export type OptionName = (typeof OPTION_NAMES)[number] | "secondStage" | "bxSmoothing";

/** An option that a family would ignore is refused. */
export function checkOptions(
  request: { readonly family: string } & Partial<Record<OptionName, unknown>>,
  taken: readonly OptionName[],
): void {
  const names: readonly OptionName[] = [...OPTION_NAMES, "secondStage", "bxSmoothing"];
  const stray = names.find((name) => request[name] !== undefined && !taken.includes(name));
  if (stray)
    throw invalid(`${request.family} does not take ${stray}. Leave it out, or choose a family that does.`, stray);
}
