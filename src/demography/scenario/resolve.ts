import { last } from "../../numerics/arrays.js";
import type { Conventions } from "../life-table/conventions.js";
import type { Mortality } from "../mortality.js";
import { attempt, invalid, Problem, type Warning, within } from "../problem.js";
import { describeRange, describeRuns, inRange } from "../range.js";
import { describeSex } from "../sex.js";
import { Adjusted } from "./adjusted.js";
import type { Adjustment, CauseCut } from "./adjustments.js";
import type { AgeYearTable } from "./age-year-table.js";
import { graduationIn } from "./check.js";
import { convergenceFactors } from "./convergence.js";
import { type AdjustmentRequest, actsOn, type Phased, pathOf, type Target } from "./definition.js";
import * as describe from "./describe.js";
import { solveTarget } from "./target.js";

/** What one of a definition's adjustments came to, for the reader. */
export interface AppliedAdjustment {
  readonly index: number;
  readonly description: string;
  readonly solvedFactor?: number;
  readonly causeShares?: AgeYearTable;
}

export interface Resolution {
  readonly adjustments: readonly Adjustment[];
  readonly applied: readonly AppliedAdjustment[];
  readonly warnings: readonly Warning[];
}

export interface FoundCause extends Pick<CauseCut, "cause" | "group" | "shares"> {
  readonly warnings: readonly Warning[];
}

export interface Ground {
  /** The rates before any adjustment. */
  readonly base: Mortality;
  readonly isForecast: boolean;
  readonly conventions: Conventions;
  /** At the position of each cause reduction. */
  readonly causes: readonly (FoundCause | null)[];
}

interface Step extends Omit<AppliedAdjustment, "index"> {
  readonly adjustment: Adjustment;
  readonly reach: Phased;
}

/** Works out, in order, the adjustments that act on the base's sex. Each sees the rates that those before it left. */
export function resolveAdjustments(requests: readonly AdjustmentRequest[], ground: Ground): Resolution {
  const { base } = ground;
  const adjustments: Adjustment[] = [];
  const applied: AppliedAdjustment[] = [];
  const warnings: Warning[] = [];
  requests.forEach((request, index) => {
    if (!actsOn(request, base.sex)) return;
    const cause = ground.causes[index];
    within(pathOf(request, index), () => {
      const { adjustment, reach, ...account } = resolveStep(
        request,
        new Adjusted(base, [...adjustments]),
        cause,
        ground,
      );
      adjustments.push(adjustment);
      applied.push({ index, ...account });
      warnings.push(...warningsOf(reach, index, ground), ...(cause?.warnings ?? []));
    });
  });
  checkTables(adjustments, ground);
  return { adjustments, applied, warnings };
}

function resolveStep(request: AdjustmentRequest, soFar: Mortality, found: FoundCause | null, ground: Ground): Step {
  const { base, isForecast, conventions } = ground;
  if (request.scale) {
    const scale = placed(request.scale, base);
    return { adjustment: { scale }, reach: scale, description: describe.describeScale(scale) };
  }
  if (request.reduceCause) {
    const reach = placed(request.reduceCause, base);
    if (!found) throw new Error("A cause reduction came without its shares.");
    const { cause, group, shares } = found;
    const cut = { ...reach, cause, group, shares, graduation: graduationIn(reach) };
    const description = describe.describeCut(cut, reach);
    return { adjustment: { cut }, reach, description, causeShares: cut.shares };
  }
  if (request.shock) {
    const shock = { duration: 1, halfLife: 1, ...request.shock };
    checkYear(shock.year, base);
    const reach = { ages: shock.ages, years: { from: shock.year } };
    return { adjustment: { shock }, reach, description: describe.describeShock(shock) };
  }
  if (request.target) return targetStep({ age: 0, ...request.target }, soFar, ground);

  if (!isForecast) {
    throw invalid("Convergence changes how a forecast improves, and this scenario has none. Add a forecast.");
  }
  const reach = placed(request.converge, base);
  // A start that a refresh has left behind still times the phasing.
  const years = { ...reach.years, from: Math.max(reach.years.from, base.years[0]) };
  if (yearsOf({ years }, base).length === 0) {
    throw invalid(`Convergence acts only on the projected years, ${describeRuns(base.years)}.`, "years");
  }
  const factors = convergenceFactors(soFar, reach, conventions);
  return { adjustment: { factors }, reach: { ...reach, years }, description: describe.describeConvergence(reach) };
}

/** A target comes down to a scale that is phased in by the target's year. */
function targetStep(target: Target, soFar: Mortality, { base, conventions }: Ground): Step {
  const { year, ages, sex } = target;
  checkYear(year, base);
  const { years } = placed({ years: target.years }, base);
  if (!inRange(year, years)) {
    throw invalid(
      `The target's year, ${year}, lies outside the years that it acts on, ${describeRange(years)}.`,
      "year",
    );
  }
  const scale = { factor: solveTarget(soFar, target, conventions), ages, years, sex, fullBy: year };
  const description = describe.describeTarget(target, scale);
  return { adjustment: { scale }, reach: scale, description, solvedFactor: scale.factor };
}

/** The same with its first year filled in. */
function placed<T extends Phased>(reach: T, base: Mortality): T & { years: { from: number } } {
  const years = { ...reach.years, from: reach.years?.from ?? base.years[0] };
  if (yearsOf({ years }, base).length === 0) {
    const own = describeRuns(base.years);
    throw invalid(`The years ${describeRange(reach.years)} lie outside the scenario's, ${own}.`, "years");
  }
  // A `fullBy` that a refresh has left behind means that the phasing is over.
  if (reach.fullBy !== undefined && !inRange(reach.fullBy, reach.years)) {
    throw invalid(`fullBy is ${reach.fullBy}, outside the adjustment's years, ${describeRange(years)}.`, "fullBy");
  }
  return { ...reach, years, fullBy: Math.max(reach.fullBy ?? years.from, years.from) };
}

function yearsOf({ years }: Phased, base: Mortality): number[] {
  return base.allYears.filter((year) => inRange(year, years));
}

function checkYear(year: number, { allYears }: Mortality): void {
  if (allYears.includes(year)) return;
  throw invalid(`The scenario has no rates for ${year}; it covers ${describeRuns(allYears)}.`, "year");
}

function warningsOf(reach: Phased, index: number, { base, conventions }: Ground): Warning[] {
  const warnings: Warning[] = [];
  const years = yearsOf(reach, base);
  const past = years.filter((year) => year < base.years[0]);
  if (past.length > 0) {
    const message = `adjustments[${index}] also changes the observed rates of ${describeRuns(past)}. The forecast is fitted to them unchanged.`;
    warnings.push({ code: "OBSERVED_YEARS_ADJUSTED", message });
  }
  const table = attempt(() => base.lifeTable(last(years), conventions));
  if (!(table instanceof Problem) && !table.ages.some((age) => inRange(age, reach.ages))) {
    const message = `adjustments[${index}] changes nothing: no age interval of the table starts in ${describeRange(reach.ages)}.`;
    warnings.push({ code: "NO_EFFECT", message });
  }
  return warnings;
}

/** Adjustments that are sound one by one may together leave rates that give no table. */
function checkTables(adjustments: readonly Adjustment[], { base, conventions }: Ground): void {
  if (adjustments.length === 0) return;
  const adjusted = new Adjusted(base, adjustments);
  for (const year of base.allYears) {
    const table = attempt(() => adjusted.lifeTable(year, conventions));
    if (!(table instanceof Problem) || attempt(() => base.lifeTable(year, conventions)) instanceof Problem) continue;
    const message = `The adjustments give no ${describeSex(base.sex)} life table for ${year}. ${table.message}`;
    throw new Problem(table.code, message, { field: ["adjustments"] });
  }
}
