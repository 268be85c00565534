import { attempt, invalid, orNull, Problem, type Warning } from "../../common/problem.js";
import { type AgeGrid, describeAges, widthAt } from "../core/ages.js";
import { type Schedule, scheduleFromRates } from "../core/schedule.js";
import type { Sex } from "../core/sex.js";
import { estimateAx } from "./ax.js";
import { type ClosureContext, close } from "./closure/close.js";
import { completeOpenInterval, onDataAges } from "./closure/completion.js";
import { closeByThreePointGompertz } from "./closure/three-point-gompertz.js";
import { type Conventions, completesOpenInterval, isObserved } from "./conventions.js";
import { closedRates } from "./from-probabilities.js";
import { plausibilityWarnings } from "./plausibility.js";
import { type CompleteRates, type LifeTable, tabulate } from "./table.js";

export interface ScheduleOrigin extends ClosureContext {
  readonly sex: Sex;
  /** What the rates are, for the table's method. */
  readonly source: string;
  readonly warnings?: readonly Warning[];
  /** These three have a value for each of the schedule's ages; see `TableSettings` and `Regrouped`. */
  readonly suppliedAx?: readonly number[];
  readonly derivedAx?: readonly number[];
  readonly completedYears?: readonly number[];
  readonly births?: number | null;
  /** The data's open age, where the schedule is a model's that goes on beyond it. */
  readonly completedFrom?: number;
  /** The schedule is data, to which the conventions on counts have been applied. */
  readonly isData?: boolean;
}

/** The one route from rates to a table: close and complete the old ages, then fill the columns. */
export function tableFromSchedule(given: Schedule, conventions: Conventions, origin: ScheduleOrigin): LifeTable {
  if (origin.completedFrom === undefined || completesOpenInterval(conventions))
    return closedTable(given, conventions, origin);
  // A constant rate is asked for, so the completed ages become one open interval again.
  const byCurve = orNull(attempt(() => closedTable(given, { ...conventions, closure: "AUTOMATIC" }, origin)));
  const { ages, mx } = onDataAges(byCurve ?? closedTable(given, conventions, origin));
  return closedTable(scheduleFromRates({ ages, end: null }, mx), conventions, { ...origin, completedFrom: undefined });
}

function closedTable(given: Schedule, conventions: Conventions, origin: ScheduleOrigin): LifeTable {
  const { sex, source, suppliedAx = checkedAx(given, conventions), completedFrom } = origin;
  const { radix, a0, ax, editions } = conventions;
  const derivedAx = isObserved(ax) ? observedAx(given, conventions, origin) : origin.derivedAx;
  const schedule =
    conventions.infantRate === "BIRTHS" ? withInfantRate(given, conventions, origin, suppliedAx ?? derivedAx) : given;

  const fill = (rates: CompleteRates): LifeTable => {
    const kept = (values?: readonly number[]): number[] | undefined =>
      values?.filter((_, i) => given.ages[i] >= rates.ages[0] && given.ages[i] < rates.closure.fromAge);
    return tabulate(rates, {
      sex,
      source,
      radix,
      a0,
      ax,
      edition: editions.ageGroups,
      suppliedAx: kept(suppliedAx),
      derivedAx: kept(derivedAx),
    });
  };
  const closed =
    conventions.closure === "THREE_POINT_GOMPERTZ" && !conventions.closureLaw
      ? closeByThreePointGompertz(schedule, fill)
      : close(schedule, conventions, origin);
  const rates = completesOpenInterval(conventions) ? completeOpenInterval(closed) : closed;
  const table = fill(completedFrom === undefined ? rates : { ...rates, closure: { ...rates.closure, completedFrom } });
  // The curve keeps the data's life expectancies only to rounding, so they are put back to the last digit.
  if (rates !== closed) Object.assign(table.ex, fill(closed).ex);
  const added = [...(origin.warnings ?? []), ...ignoredOptions(conventions, origin), ...plausibilityWarnings(table)];
  return added.length === 0 ? table : { ...table, warnings: [...added, ...table.warnings] };
}

function checkedAx(grid: AgeGrid, { axValues }: Conventions): readonly number[] | undefined {
  const bad =
    axValues?.findIndex((years, i) => !(i < grid.ages.length && years >= 0 && years <= (widthAt(grid, i) ?? -1))) ?? -1;
  if (bad < 0) return axValues ?? undefined;
  const message = `axValues[${bad}] must lie within a closed interval of the data, which has ${grid.ages.length} (${describeAges(grid)}).`;
  throw invalid(message, "options", "axValues", `${bad}`);
}

function observedAx(
  { ages, mx }: Schedule,
  { a0, ax }: Conventions,
  origin: ScheduleOrigin,
): readonly number[] | undefined {
  if (ax === "OBSERVED_COMPLETED_YEARS") {
    return (
      origin.completedYears ??
      estimateAx(ages, mx, origin.sex, { a0, ax: "GREVILLE" }).map((years) => Math.max(0, years - 0.5))
    );
  }
  // Infants die far earlier in their year than halfway, so the first group keeps its rule.
  return origin.completedYears?.map((years, i) => (ages[i] === 0 ? NaN : years + 0.5));
}

/** Sets the infant rate so that q0 is infant deaths over births. A rate without counts is taken to be that ratio. */
function withInfantRate(
  schedule: Schedule,
  conventions: Conventions,
  { births, sex }: ScheduleOrigin,
  ax?: readonly number[],
): Schedule {
  const { ages, counts, mx } = schedule;
  if (ages[0] !== 0 || ages[1] !== 1) {
    throw invalid("Infant mortality from births needs age 0 as an interval of its own.", "options", "infantRate");
  }
  if (counts && !births) {
    throw new Problem("INCOMPLETE_DATA", "There are no births of this sex. Supply them, or use infantRate EXPOSURE.");
  }
  const q0 = counts && births ? counts.deaths[0] / births : mx[0];
  if (q0 >= 1) throw new Problem("RATES_OUT_OF_RANGE", "There are as many infant deaths as births, or more.");
  return { ...schedule, mx: mx.with(0, closedRates({ ages: [0, 1], qx: [q0], ax, sex }, conventions).mx[0]) };
}

function ignoredOptions(conventions: Conventions, { isData }: ScheduleOrigin): Warning[] {
  const { poolYears, regroupAges, oldAgeExposure } = conventions;
  if (isData || (poolYears === 1 && !regroupAges && oldAgeExposure === "REGISTERED")) return [];
  const options =
    oldAgeExposure === "REGISTERED" ? "poolYears and regroupAges" : "poolYears, regroupAges and oldAgeExposure";
  return [{ code: "OPTION_IGNORED", message: `${options} apply to observed counts, not to these rates.` }];
}
