import { attempt, Problem, type Warning, within } from "../../common/problem.js";
import { describeRange, describeRuns, inRange } from "../../common/range.js";
import { last } from "../../numerics/arrays.js";
import { describeSex } from "../core/sex.js";
import { byInterval } from "../life-table/table.js";
import { AdjustedMortality } from "./adjusted.js";
import { actsOn, pathOf } from "./definition.js";
import type { Effect } from "./effects.js";
import { type Phased, yearsWithin } from "./extent.js";
import type { AdjustmentContext, AppliedAdjustment, FoundCause } from "./kind.js";
import { type Adjustment, kindOf } from "./registry.js";

export interface Resolution {
  readonly adjustments: readonly Effect[];
  readonly applied: readonly AppliedAdjustment[];
  readonly warnings: readonly Warning[];
}

export interface ResolutionContext extends Omit<AdjustmentContext, "soFar" | "cause"> {
  /** For each adjustment, the cause that it names, or null. */
  readonly causes: readonly (FoundCause | null)[];
}

/** Works out, in order, the adjustments that act on the base's sex. Each sees the rates that those before it left. */
export function resolveAdjustments(requests: readonly Adjustment[], context: ResolutionContext): Resolution {
  const { base } = context;
  const adjustments: Effect[] = [];
  const applied: AppliedAdjustment[] = [];
  const warnings: Warning[] = [];
  requests.forEach((request, index) => {
    if (!actsOn(request, base.sex)) return;
    const cause = context.causes[index];
    within(pathOf(request, index), () => {
      const { kind, input } = kindOf(request);
      const soFar = new AdjustedMortality(base, [...adjustments]);
      const { effect, extent, ...account } = kind.resolve(input, { ...context, soFar, cause });
      adjustments.push(effect);
      applied.push({ index, ...account });
      warnings.push(...warningsOf(extent, index, context), ...(cause?.warnings ?? []));
    });
  });
  checkTables(adjustments, context);
  return { adjustments, applied, warnings };
}

function warningsOf(extent: Phased, index: number, { base, conventions }: ResolutionContext): Warning[] {
  const warnings: Warning[] = [];
  const years = yearsWithin(extent, base);
  const past = years.filter((year) => year < base.years[0]);
  if (past.length > 0) {
    const message = `adjustments[${index}] also changes the observed rates of ${describeRuns(past)}. The forecast is fitted to them unchanged.`;
    warnings.push({ code: "OBSERVED_YEARS_ADJUSTED", message });
  }
  const table = attempt(() => base.lifeTable(last(years), conventions));
  if (!(table instanceof Problem) && !byInterval(table, (age) => Number(inRange(age, extent.ages))).some(Boolean)) {
    const message = `adjustments[${index}] changes nothing: no age interval of the table starts in ${describeRange(extent.ages)}.`;
    warnings.push({ code: "NO_EFFECT", message });
  }
  return warnings;
}

/** Adjustments that are sound one by one may together leave rates that give no table. */
function checkTables(adjustments: readonly Effect[], { base, conventions }: ResolutionContext): void {
  if (adjustments.length === 0) return;
  const adjusted = new AdjustedMortality(base, adjustments);
  for (const year of base.allYears) {
    const table = attempt(() => adjusted.lifeTable(year, conventions));
    if (!(table instanceof Problem) || attempt(() => base.lifeTable(year, conventions)) instanceof Problem) continue;
    const message = `The adjustments give no ${describeSex(base.sex)} life table for ${year}. ${table.message}`;
    throw new Problem(table.code, message, { field: ["adjustments"] });
  }
}
