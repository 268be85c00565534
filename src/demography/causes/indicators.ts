// One figure for a population and year, by which many populations are compared.

import { checkBetween } from "../../common/limits.js";
import { distinctWarnings, type Warning } from "../../common/problem.js";
import { checkRange, type Range } from "../../common/range.js";
import { sum } from "../../numerics/arrays.js";
import { type Interval, normalInterval } from "../../numerics/intervals.js";
import { HIGHEST_AGE, intervalHolding } from "../core/ages.js";
import type { Schedule } from "../core/schedule.js";
import type { AgeStandard } from "../core/standards.js";
import type { Conventions } from "../life-table/conventions.js";
import { longestExpectancy } from "../life-table/plausibility.js";
import { checkReaches, checkWholeLife } from "../life-table/possible.js";
import { survivalBetween } from "../life-table/probabilities.js";
import { lifeExpectancyError } from "../life-table/sampling-error.js";
import { smoothedSumError } from "../life-table/smoothing/errors.js";
import { standardWeights } from "../life-table/standardised.js";
import { checkCovers, lifeExpectancyAt } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";
import { measureOf } from "../mortality/quantity.js";
import { ObservedMortality } from "../observed/observed.js";
import { type StandardisedRate, standardisedInterval, standardisedRateOf } from "../observed/standard-populations.js";
import { scheduleOfCause } from "./one-cause.js";
import { type CauseShare, sharesOn } from "./shares.js";

export type Indicator =
  | { readonly kind: "LIFE_EXPECTANCY" | "DEATH_RATE"; readonly age: number }
  | { readonly kind: "PROBABILITY_OF_DYING"; readonly age: number; readonly until: number }
  | { readonly kind: "STANDARDISED_RATE"; readonly standard: AgeStandard; readonly ages?: Range };

/** How chance moves a figure. Plain JSON. */
export type SamplingError =
  | { readonly kind: "NORMAL"; readonly error: number; readonly highest?: number }
  | { readonly kind: "LOGNORMAL" | "PROBABILITY"; readonly error: number }
  | ({ readonly kind: "GAMMA" } & NonNullable<StandardisedRate["sampling"]>);

export interface Measured {
  readonly value: number;
  /** Null without counts. */
  readonly sampling: SamplingError | null;
  readonly warnings: readonly Warning[];
}

/** The level of an interval that reaches one standard deviation to each side. */
const ONE_DEVIATION = 0.6827;

export function checkIndicator(indicator: Indicator): void {
  if (indicator.kind === "STANDARDISED_RATE") return checkRange(indicator.ages, "ages");
  checkBetween(indicator.age, [0, HIGHEST_AGE], "age");
  if (indicator.kind === "PROBABILITY_OF_DYING")
    checkBetween(indicator.until, [indicator.age + 1, HIGHEST_AGE], "until");
}

/** With a `share`, a rate or a probability is that of one cause, as if it acted alone. */
export function measureIndicator(
  observed: ObservedMortality,
  year: number,
  indicator: Indicator,
  { conventions, share }: { conventions: Conventions; share?: CauseShare },
): Measured {
  if (indicator.kind === "STANDARDISED_RATE" && !conventions.smoothing) {
    const partOf = share && ((all: Schedule): Schedule => scheduleOfCause(all, share));
    const { value, sampling, warnings } = standardisedRateOf(
      observed,
      year,
      conventions,
      indicator.standard,
      indicator.ages,
      partOf,
    );
    return { value, warnings, sampling: sampling && { kind: "GAMMA", ...sampling } };
  }
  const table = observed.lifeTable(year, conventions);
  const shares = share && sharesOn(table, share);
  const { warnings, posterior, deaths } = table;
  if (indicator.kind === "LIFE_EXPECTANCY") {
    const { age } = indicator;
    checkWholeLife(table, age);
    const [value, error] = [lifeExpectancyAt(table, age), lifeExpectancyError(table, age)];
    const highest = value < longestExpectancy(age) ? longestExpectancy(age) : undefined;
    return { value, warnings, sampling: error === null ? null : { kind: "NORMAL", error, highest } };
  }

  // Each of the others is a weighted sum of the table's rates, or for a probability a function of one.
  const weights = weightsOf(table, indicator).map((weight, i) => weight * (shares?.[i] ?? 1));
  const parts = weights.map((weight, i) => weight * table.mx[i]);
  const total = sum(parts);
  const relativeError = posterior
    ? smoothedSumError(table, posterior, parts)
    : Math.sqrt(sum(parts.map((part, i) => (part > 0 ? part ** 2 / ((deaths?.[i] ?? NaN) * (shares?.[i] ?? 1)) : 0)))) /
      total;
  const sampling = (kind: "LOGNORMAL" | "PROBABILITY"): SamplingError | null =>
    Number.isFinite(relativeError) ? { kind, error: relativeError } : null;
  if (indicator.kind === "PROBABILITY_OF_DYING") {
    const value = shares ? -Math.expm1(-total) : 1 - survivalBetween(table, indicator.age, indicator.until);
    return { value, warnings, sampling: sampling("PROBABILITY") };
  }
  if (indicator.kind === "STANDARDISED_RATE" || posterior || shares)
    return { value: total, warnings, sampling: sampling("LOGNORMAL") };
  const value = measureOf({ kind: "DEATH_RATE", age: indicator.age })(table);
  const { schedule } = observed.period(year, conventions);
  const exposure = schedule.counts?.exposure[intervalHolding(schedule, indicator.age)];
  return {
    value,
    warnings,
    sampling: exposure ? { kind: "GAMMA", variance: value / exposure, largestWeight: 1 / exposure } : null,
  };
}

export function intervalOf({ value, sampling }: Omit<Measured, "warnings">, level: number): Interval | null {
  if (!sampling) return null;
  if (sampling.kind === "GAMMA") return standardisedInterval({ value, sampling, warnings: [] }, level);
  const { lower, upper } = normalInterval(0, sampling.error, level);
  if (sampling.kind === "NORMAL")
    return { lower: value + lower, upper: Math.min(value + upper, sampling.highest ?? Infinity) };
  // A probability's error is that of the log of its cumulative hazard.
  const moved = (shift: number): number =>
    sampling.kind === "LOGNORMAL" ? value * Math.exp(shift) : 1 - (1 - value) ** Math.exp(shift);
  return { lower: moved(lower), upper: moved(upper) };
}

/** The later figure less the earlier. Their errors are taken as independent and normal. */
export function changeBetween(earlier: Measured, later: Measured): Measured {
  const [first, second] = [earlier, later].map((each) => intervalOf(each, ONE_DEVIATION));
  const error = first && second && Math.hypot(first.upper - first.lower, second.upper - second.lower) / 2;
  return {
    value: later.value - earlier.value,
    sampling: error === null ? null : { kind: "NORMAL", error },
    warnings: distinctWarnings([...earlier.warnings, ...later.warnings]),
  };
}

function weightsOf(table: LifeTable, indicator: Indicator): number[] {
  if (indicator.kind === "STANDARDISED_RATE") return standardWeights(table, indicator.standard, indicator.ages);
  const { age } = indicator;
  const until = indicator.kind === "PROBABILITY_OF_DYING" ? indicator.until : age + 1;
  checkReaches(table, until);
  if (age < table.ages[0]) checkCovers(table, age);
  return table.ages.map((start, i) =>
    Math.max(0, Math.min(until, table.ages.at(i + 1) ?? Infinity) - Math.max(age, start)),
  );
}
