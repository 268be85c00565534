// One figure for a population and year, by which many populations are compared.

import { checkBetween } from "../../common/limits.js";
import { distinctWarnings, type Warning } from "../../common/problem.js";
import { checkRange, type Range } from "../../common/range.js";
import { groupBy, sum } from "../../numerics/arrays.js";
import { type Interval, type SkewedError, skewedInterval } from "../../numerics/intervals.js";
import { ageLabel, HIGHEST_AGE, intervalHolding, widthAt } from "../core/ages.js";
import type { Schedule } from "../core/schedule.js";
import type { AgeStandard } from "../core/standards.js";
import { onDataAges } from "../life-table/closure/completion.js";
import type { Conventions } from "../life-table/conventions.js";
import { checkReaches, checkWholeLife } from "../life-table/possible.js";
import { survivalBetween } from "../life-table/probabilities.js";
import { lifeExpectancyError, possibleLimits } from "../life-table/sampling-error.js";
import { rateAtAge } from "../life-table/single-ages.js";
import { smoothedSumError } from "../life-table/smoothing/errors.js";
import type { Posterior } from "../life-table/smoothing/offsets.js";
import { standardWeights } from "../life-table/standardised.js";
import { checkCovers, lifeExpectancyAt } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";
import { measureOf } from "../mortality/quantity.js";
import { ObservedMortality } from "../observed/observed.js";
import { type StandardisedRate, standardisedInterval, standardisedRateOf } from "../observed/standard-populations.js";
import { type RecordedShare, standardisedRateOfCause } from "./one-cause.js";
import { deathsIn, shareMap } from "./shares.js";

export type Indicator =
  | { readonly kind: "LIFE_EXPECTANCY"; readonly age: number }
  | {
      readonly kind: "DEATH_RATE";
      readonly age: number;
      /** Of that year of age alone, as a smoothed rate is, and not of the data's age group. */
      readonly isOfOneAge?: boolean;
    }
  | { readonly kind: "PROBABILITY_OF_DYING"; readonly age: number; readonly until: number }
  | { readonly kind: "STANDARDISED_RATE"; readonly standard: AgeStandard; readonly ages?: Range };

/** How chance moves a figure. Plain JSON. */
export type SamplingError =
  | ({ readonly kind: "NORMAL"; readonly expectancyAge?: number } & SkewedError)
  | ({ readonly kind: "LOGNORMAL" | "PROBABILITY" } & SkewedError)
  /** `HAZARD` is `GAMMA` for a probability's cumulative hazard. */
  | ({ readonly kind: "GAMMA" | "HAZARD" } & NonNullable<StandardisedRate["sampling"]>);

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

/** With a `cause`, a rate or a probability is that of one cause, as if it acted alone. It cannot be smoothed. */
export function measureIndicator(
  observed: ObservedMortality,
  year: number,
  indicator: Indicator,
  { conventions, cause }: { conventions: Conventions; cause?: RecordedShare },
): Measured {
  if (indicator.kind === "STANDARDISED_RATE" && !conventions.smoothing) {
    const query = { year, conventions, standard: indicator.standard, ages: indicator.ages };
    const { value, sampling, warnings } = cause
      ? standardisedRateOfCause(observed, query, cause)
      : standardisedRateOf(observed, year, conventions, query.standard, query.ages);
    return { value, warnings, sampling: sampling && { kind: "GAMMA", ...sampling } };
  }
  const table = observed.lifeTable(year, conventions);
  if (indicator.kind === "LIFE_EXPECTANCY") return lifeExpectancyOf(table, indicator.age);
  if (table.posterior) return smoothedIndicator(table, table.posterior, indicator);
  const { schedule } = observed.period(year, conventions);
  if (indicator.kind === "PROBABILITY_OF_DYING") return probabilityOf(table, schedule, indicator, cause);
  if (indicator.kind !== "DEATH_RATE") throw new Error("A smoothed table has a posterior.");
  return indicator.isOfOneAge
    ? { value: rateAtAge(table, indicator.age), sampling: null, warnings: table.warnings }
    : rateOfGroup(table, schedule, indicator.age);
}

function lifeExpectancyOf(table: LifeTable, age: number): Measured {
  checkWholeLife(table, age);
  const [value, error] = [lifeExpectancyAt(table, age), lifeExpectancyError(table, age)];
  return { value, warnings: table.warnings, sampling: error && { kind: "NORMAL", ...error, expectancyAge: age } };
}

/** Each is a weighted sum of the table's rates, or for a probability a function of one. */
function smoothedIndicator(table: LifeTable, posterior: Posterior, indicator: Indicator): Measured {
  const parts = weightsOf(table, indicator).map((weight, i) => weight * table.mx[i]);
  const [error, { warnings }] = [smoothedSumError(table, posterior, parts), table];
  if (indicator.kind !== "PROBABILITY_OF_DYING")
    return { value: sum(parts), warnings, sampling: { kind: "LOGNORMAL", ...error } };
  const value = 1 - survivalBetween(table, indicator.age, indicator.until);
  return { value, warnings, sampling: { kind: "PROBABILITY", ...error } };
}

function rateOfGroup(table: LifeTable, schedule: Schedule, age: number): Measured {
  const value = measureOf({ kind: "DEATH_RATE", age })(table);
  const group = intervalHolding(schedule, age);
  const exposure = schedule.counts?.exposure[group];
  const shown = onDataAges(table);
  const row = intervalHolding(shown, age);
  const message = `The rate is that of ages ${ageLabel(shown, row)} together. Compare it only with rates of the same ages.`;
  return {
    value,
    warnings: widthAt(shown, row) === 1 ? table.warnings : [...table.warnings, { code: "RATE_OF_AGE_GROUP", message }],
    sampling: exposure ? { kind: "GAMMA", variance: value / exposure, largestWeight: 1 / exposure } : null,
  };
}

/** Its cumulative hazard is a weighted sum of the counted groups' deaths, as a standardised rate is. */
function probabilityOf(
  table: LifeTable,
  schedule: Schedule,
  indicator: Indicator & { kind: "PROBABILITY_OF_DYING" },
  cause?: RecordedShare,
): Measured {
  const map = cause && shareMap(cause, cause.total, deathsIn(table));
  const shares = cause && map?.sharesOf(cause.part);
  const warnings = distinctWarnings([...table.warnings, ...(cause?.warnings ?? []), ...(map?.warnings ?? [])]);
  const years = weightsOf(table, indicator);
  const hazards = years.map((width, i) => width * table.mx[i]);
  const parts = hazards.map((hazard, i) => hazard * (shares?.[i] ?? 1));
  const value = shares ? -Math.expm1(-sum(parts)) : 1 - survivalBetween(table, indicator.age, indicator.until);
  const { counts } = schedule;
  if (!counts) return { value, warnings, sampling: null };
  let [variance, largestWeight] = [0, 0];
  const reached = [...years.keys()].filter((i) => years[i] > 0);
  for (const [group, rows] of groupBy(reached, (i) => intervalHolding(schedule, table.ages[i]))) {
    const total = (values: readonly number[]): number => sum(rows.map((i) => values[i]));
    const [deaths, exposure] = [counts.deaths[group], counts.exposure[group]];
    if (!(exposure > 0)) continue;
    // What one more death of the group would add.
    const weight = (deaths > 0 ? total(hazards) / deaths : total(years) / exposure) / (cause?.counted ?? 1);
    variance += weight * total(parts);
    largestWeight = Math.max(largestWeight, weight);
  }
  return { value, warnings, sampling: largestWeight > 0 ? { kind: "HAZARD", variance, largestWeight } : null };
}

export function intervalOf({ value, sampling }: Omit<Measured, "warnings">, level: number): Interval | null {
  if (!sampling) return null;
  if ("variance" in sampling) {
    if (sampling.kind === "GAMMA") return standardisedInterval({ value, sampling, warnings: [] }, level);
    const hazard =
      value < 1 ? standardisedInterval({ value: -Math.log1p(-value), sampling, warnings: [] }, level) : null;
    return hazard && { lower: -Math.expm1(-hazard.lower), upper: -Math.expm1(-hazard.upper) };
  }
  const { lower, upper } = skewedInterval(0, sampling, level);
  if (sampling.kind === "NORMAL") {
    const limits = { lower: value + lower, upper: value + upper };
    return sampling.expectancyAge === undefined ? limits : possibleLimits(limits, value, sampling.expectancyAge);
  }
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
