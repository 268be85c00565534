import { last } from "../../../numerics/arrays.js";
import { widthAt } from "../../ages.js";
import { Problem, type Warning } from "../../problem.js";
import type { Schedule } from "../../schedule.js";
import type { Conventions } from "../conventions.js";
import type { CompleteRates } from "../table.js";
import { closeByUsualCurve } from "./few-deaths.js";
import { closeByKannisto, closeByLaw } from "./old-age-curve.js";
import { closeAtConstantRate, closeByHoriuchiCoale, HIGH_OPEN_AGE } from "./open-interval.js";
import { endOfClosedRates, isImplausible, OLD_AGE, poolAtAge, poolSparseAges, withoutLeadingGap } from "./pooling.js";

/** What closing a schedule needs to know of the data around it. */
export interface Surroundings {
  /** The same period's schedules of each sex. */
  readonly sexes?: () => readonly Schedule[];
  /** Yearly growth of the population from an age upwards; null when it cannot be measured. */
  readonly growthFrom?: (age: number) => number | null;
}

const LATEST_SMOOTHED_AGE = 95;
const FEW_DEATHS = 100;

/** Gives every old age a usable rate. docs/methods/life-tables.md sets out which rule serves which data. */
export function close(observed: Schedule, conventions: Conventions, around: Surroundings = {}): CompleteRates {
  const { schedule, warnings } = withoutLeadingGap(observed);
  return withWarnings(closeOldAges(schedule, conventions, around), warnings);
}

function closeOldAges(schedule: Schedule, conventions: Conventions, around: Surroundings): CompleteRates {
  const { openAge, closure, closureLaw } = conventions;
  if (closureLaw) return closeByLaw(schedule, closureLaw);
  const surroundings = closure === "AUTOMATIC" ? around : {};
  if (closure === "KANNISTO") return extend(schedule, around);
  if (openAge !== null && schedule.counts && schedule.end === null) {
    return closeOpenInterval(poolAtAge(schedule, openAge), surroundings, 0);
  }
  if (closure === "CONSTANT_RATE") return closeOpenInterval(schedule, surroundings);

  const smoothed = wantsSmoothing(schedule) && closeByKannisto(schedule, firstSmoothedAge(schedule, around));
  if (smoothed) {
    const followsProtocol = schedule.counts && !stopsShort(schedule);
    return followsProtocol ? smoothed : withWarnings(smoothed, [extrapolatedWarning(smoothed)]);
  }
  if (schedule.end !== null) return extend(schedule, around);
  const extended = stopsShort(schedule) && closeByKannisto(schedule, endOfClosedRates(schedule));
  if (extended) return withWarnings(extended, [extrapolatedWarning(extended)]);
  const pooled = closeOpenInterval(schedule, surroundings);
  return (poolingFailed(schedule, pooled) ? closeByUsualCurve(schedule) : null) ?? pooled;
}

/** The open interval was widened in search of deaths, and ended too wide for one rate or with too low a one. */
function poolingFailed(schedule: Schedule, { ages, mx }: CompleteRates): boolean {
  const openAge = last(ages);
  return openAge < last(schedule.ages) && (openAge < OLD_AGE || isImplausible(openAge, 1 / last(mx)));
}

/** Rates are missing at ages where people do live, so the last known one cannot stand for all that follow. */
function stopsShort({ ages, mx, counts }: Schedule): boolean {
  const missing = mx.findIndex(Number.isNaN);
  return missing >= 0 && ages[missing] < HIGH_OPEN_AGE && counts?.exposure[missing] !== 0;
}

function closeOpenInterval(unpooled: Schedule, around: Surroundings, fewestDeaths?: number): CompleteRates {
  const { schedule, warnings } = poolSparseAges(unpooled, fewestDeaths);
  const openAge = last(schedule.ages);
  const growth = openAge < HIGH_OPEN_AGE ? (around.growthFrom?.(openAge) ?? null) : null;
  const corrected = growth === null ? null : closeByHoriuchiCoale(schedule, growth);
  return withWarnings(corrected ?? closeAtConstantRate(schedule), warnings);
}

/** Continues the closed intervals along a curve. */
function extend(schedule: Schedule, around: Surroundings): CompleteRates {
  const fromAge = wantsSmoothing(schedule) ? firstSmoothedAge(schedule, around) : endOfClosedRates(schedule);
  const extended = closeByKannisto(schedule, fromAge);
  if (extended) return withWarnings(extended, [extrapolatedWarning(extended)]);
  throw new Problem(
    "NO_CLOSURE",
    `The rates stop at age ${fromAge}, and those before it give no rising curve to extend. Include older ages, or use closure CONSTANT_RATE.`,
  );
}

/** Single old ages that reach the sparse end of life: always with counts, and with rates alone if they have holes. */
function wantsSmoothing(schedule: Schedule): boolean {
  const from = schedule.ages.indexOf(OLD_AGE);
  if (from < 0 || schedule.ages[from + LATEST_SMOOTHED_AGE - OLD_AGE] !== LATEST_SMOOTHED_AGE) return false;
  return schedule.counts !== null || schedule.mx.some((rate, i) => i >= from && !(rate > 0));
}

/** The protocol's age Y: the first from 80 at which either sex has 100 deaths or fewer, and at most 95. */
function firstSmoothedAge(schedule: Schedule, around: Surroundings): number {
  let first = LATEST_SMOOTHED_AGE;
  for (const each of [schedule, ...(around.sexes?.() ?? [])]) {
    const { ages, mx, counts } = each;
    const sparse = ages.find(
      (age, i) =>
        age >= OLD_AGE && widthAt(each, i) === 1 && !(mx[i] > 0 && (!counts || counts.deaths[i] > FEW_DEATHS)),
    );
    first = Math.min(first, sparse ?? first);
  }
  return first;
}

function extrapolatedWarning({ closure }: CompleteRates): Warning {
  return { code: "OLD_AGES_EXTRAPOLATED", message: closure.description };
}

function withWarnings(rates: CompleteRates, warnings: readonly Warning[]): CompleteRates {
  return warnings.length === 0 ? rates : { ...rates, warnings: [...warnings, ...rates.warnings] };
}
