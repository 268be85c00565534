import { attempt, Problem, type Warning } from "../../../common/problem.js";
import { last, sum } from "../../../numerics/arrays.js";
import { widthAt } from "../../core/ages.js";
import { FEW_DEATHS, type Schedule } from "../../core/schedule.js";
import type { Sex } from "../../core/sex.js";
import type { ClosureRule, Conventions } from "../conventions.js";
import { isImplausible, tooFewDeaths } from "../plausibility.js";
import type { CompleteRates } from "../table.js";
import { closeByKannisto, closeByLaw, endOfKnownRates, type OpenExpectancy } from "./old-age-curve.js";
import { closeAtConstantRate, closeByHoriuchiCoale, HIGH_OPEN_AGE } from "./open-interval.js";
import { endOfClosedRates, FEWEST_DEATHS, OLD_AGE, poolAtAge, poolSparseAges, withoutLeadingGap } from "./pooling.js";
import { closeShort, stopsBeforeOldAge } from "./short-table.js";
import { closeByStandardCurve, extendByStandardCurve } from "./standard-closure.js";

/** What closing a schedule needs to know of the data around it. */
export interface ClosureContext {
  readonly sex?: Sex;
  /** The same period's schedules of each sex. */
  readonly sexes?: () => readonly Schedule[];
  /** Yearly growth of the population from an age upwards; null when it cannot be measured. */
  readonly growthFrom?: (age: number) => number | null;
  /** The schedule's open rate is only a placeholder, since what is known ends at this age, before old age. */
  readonly stopsAt?: number;
}

const LATEST_SMOOTHED_AGE = 95;
const PROTOCOL_DEATHS = 100;
/** So few outlive this age that rates missing after it hardly matter. */
const LAST_PEOPLED_AGE = 100;

/** Gives every old age a usable rate. docs/methods/life-tables.md sets out which rule serves which data. */
export function close(observed: Schedule, conventions: Conventions, context: ClosureContext = {}): CompleteRates {
  const { schedule, warnings } = withoutLeadingGap(observed);
  return withWarnings(closeOldAges(schedule, conventions, context), warnings);
}

/** The ages from `fromAge` on follow a curve: their own where the data shows its slope, else the standard one. */
export function closeByCurve(schedule: Schedule, fromAge: number): CompleteRates | null {
  const isShort = stopsShort(schedule);
  // Mortality speeds up in old age, so the slope of younger ages would overstate the life that is left.
  if (hasFewOldDeaths(schedule) || (isShort && endOfKnownRates(schedule) < LATEST_SMOOTHED_AGE)) {
    return extrapolated(extendByStandardCurve(schedule, fromAge));
  }
  const fitted = closeByKannisto(schedule, fromAge);
  if (fitted && schedule.counts && wantsSmoothing(schedule) && !lacksRates(schedule)) return fitted;
  // Rates of zero are the sign of few deaths where there are no counts.
  const isSparse = !schedule.counts && schedule.mx.some((rate, i) => rate === 0 && schedule.ages[i] >= OLD_AGE);
  const isCredible = fitted && !(isSparse && isImplausible(last(fitted.ages), 1 / last(fitted.mx)));
  if (isCredible) return extrapolated(fitted);
  return isShort || isSparse ? extrapolated(extendByStandardCurve(schedule, fromAge)) : null;
}

function closeOldAges(schedule: Schedule, conventions: Conventions, context: ClosureContext): CompleteRates {
  const { openAge, closure, closureLaw } = conventions;
  const isCurrent = conventions.editions.ageGroups > 1;
  if (closureLaw) {
    const open = isCurrent ? openExpectancy(schedule, context) : null;
    return closeByLaw(schedule, { ...closureLaw, sex: context.sex }, open, conventions.editions.lawSearch);
  }
  const isShort = stopsShort(schedule);
  if (isCurrent && closure === "AUTOMATIC" && context.stopsAt !== undefined)
    return closeShort(schedule, context.stopsAt);
  if (isCurrent && closure === "AUTOMATIC" && isShort && stopsBeforeOldAge(schedule)) {
    return closeShort(schedule, endOfKnownRates(schedule));
  }
  if (closure !== "KANNISTO" && openAge !== null && schedule.counts && !isShort) {
    return closeOpenInterval(poolAtAge(schedule, openAge), closure, context, 0);
  }
  const isSmoothed = wantsSmoothing(schedule);
  if (closure === "CONSTANT_RATE" || !(closure === "KANNISTO" || isSmoothed || isShort)) {
    return closeOpenInterval(schedule, closure, context);
  }

  const fromAge = isSmoothed ? firstSmoothedAge(schedule, context) : endOfClosedRates(schedule);
  const curve =
    closure === "KANNISTO"
      ? extrapolated(closeByKannisto(schedule, fromAge, isCurrent ? openExpectancy(schedule, context) : null))
      : closeByCurve(schedule, fromAge);
  if (curve) return curve;
  if (closure !== "KANNISTO" && schedule.end === null) return closeOpenInterval(schedule, closure, context);
  throw new Problem(
    "NO_CLOSURE",
    `The rates stop at age ${fromAge}, and those before it give no rising curve to extend. Include older ages, or use closure CONSTANT_RATE.`,
  );
}

function closeOpenInterval(
  unpooled: Schedule,
  closure: ClosureRule,
  context: ClosureContext,
  fewestDeaths?: number,
): CompleteRates {
  const { schedule, warnings } = poolSparseAges(unpooled, fewestDeaths);
  const openAge = last(schedule.ages);
  const isAutomatic = closure === "AUTOMATIC";
  if (openAge < last(unpooled.ages)) {
    // One rate stands for every age of the widened interval, the old ones too.
    const oldAge = Math.max(openAge, Math.min(OLD_AGE, last(unpooled.ages)));
    const deaths = schedule.counts ? last(schedule.counts.deaths) : 0;
    const isAbsurd = (deaths < FEW_DEATHS || openAge < OLD_AGE) && isImplausible(oldAge, 1 / last(schedule.mx));
    const estimated = isAutomatic && (isAbsurd || openAge < OLD_AGE) && closeByStandardCurve(unpooled);
    if (estimated) return estimated;
    if (isAbsurd && (schedule.counts || isAutomatic)) throw tooFewDeaths();
  }
  const growth = isAutomatic && openAge < HIGH_OPEN_AGE ? (context.growthFrom?.(openAge) ?? null) : null;
  const corrected = growth === null ? null : closeByHoriuchiCoale(schedule, growth);
  return withWarnings(corrected ?? closeAtConstantRate(schedule), warnings);
}

/** The life expectancy that a low open interval's own deaths give it, which a curve through it must keep. */
function openExpectancy(schedule: Schedule, context: ClosureContext): OpenExpectancy | null {
  const age = last(schedule.ages);
  if (stopsShort(schedule) || age >= HIGH_OPEN_AGE || !(last(schedule.mx) > 0)) return null;
  const rates = attempt(() => closeOpenInterval(schedule, "AUTOMATIC", context));
  if (rates instanceof Problem || last(rates.ages) !== age) return null;
  return { age, years: 1 / last(rates.mx), warnings: rates.warnings };
}

/** Whether the rates stop before the end of life, so that the last cannot stand for all later ages. */
function stopsShort(schedule: Schedule): boolean {
  return schedule.end !== null || lacksRates(schedule);
}

/** Rates are missing at ages where people do live. */
function lacksRates({ ages, mx, counts }: Schedule): boolean {
  const missing = mx.findIndex(Number.isNaN);
  if (missing < 0 || ages[missing] > LAST_PEOPLED_AGE) return false;
  return !counts || counts.exposure[missing] !== 0 || counts.deaths[missing] >= FEWEST_DEATHS;
}

function hasFewOldDeaths({ ages, counts }: Schedule): boolean {
  return counts !== null && sum(counts.deaths.filter((deaths, i) => ages[i] >= OLD_AGE && deaths > 0)) < FEW_DEATHS;
}

/** Whether the old ages are smoothed: single ages that reach 95, with counts or with gaps in their rates. */
function wantsSmoothing(schedule: Schedule): boolean {
  const from = schedule.ages.indexOf(OLD_AGE);
  if (from < 0 || schedule.ages[from + LATEST_SMOOTHED_AGE - OLD_AGE] !== LATEST_SMOOTHED_AGE) return false;
  return schedule.counts !== null || schedule.mx.some((rate, i) => i >= from && !(rate > 0));
}

/** The protocol's age Y: the first from 80 at which either sex has 100 deaths or fewer, and at most 95. */
function firstSmoothedAge(schedule: Schedule, context: ClosureContext): number {
  let first = LATEST_SMOOTHED_AGE;
  for (const each of [schedule, ...(context.sexes?.() ?? [])]) {
    const { ages, mx, counts } = each;
    const sparse = ages.find(
      (age, i) =>
        age >= OLD_AGE && widthAt(each, i) === 1 && !(mx[i] > 0 && (!counts || counts.deaths[i] > PROTOCOL_DEATHS)),
    );
    first = Math.min(first, sparse ?? first);
  }
  return first;
}

function extrapolated(rates: CompleteRates | null): CompleteRates | null {
  return rates && withWarnings(rates, [{ code: "OLD_AGES_EXTRAPOLATED", message: rates.closure.description }]);
}

function withWarnings(rates: CompleteRates, warnings: readonly Warning[]): CompleteRates {
  return warnings.length === 0 ? rates : { ...rates, warnings: [...warnings, ...rates.warnings] };
}
