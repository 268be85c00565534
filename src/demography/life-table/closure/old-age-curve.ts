import { invalid, Problem, type Warning, within } from "../../../common/problem.js";
import { last, sequence } from "../../../numerics/arrays.js";
import { findRoot } from "../../../numerics/roots.js";
import { describeAges, widthAt } from "../../core/ages.js";
import type { Schedule } from "../../core/schedule.js";
import { fittedWidth } from "../../laws/cells.js";
import { lawRates, openAgeOf } from "../../laws/curve.js";
import { fitLaw } from "../../laws/fit.js";
import { type AgeCounts, fitKannisto, kannistoRate } from "../../laws/kannisto.js";
import { LAWS } from "../../laws/laws.js";
import type { ClosureLaw } from "../conventions.js";
import { LAST_SINGLE_AGE } from "../standard-curve.js";
import { lifeExpectancyAt } from "../survival.js";
import { type Closure, type CompleteRates, type TableSettings, tabulate } from "../table.js";
import { endOfClosedRates, OLD_AGE } from "./pooling.js";

/** Coale and Kisker's curve takes over here, although it is fitted to later ages too. */
const COALE_KISKER_FROM = 85;
/** A curve is fitted to at least this span of ages, reaching below `OLD_AGE` if it must. */
const SHORTEST_SPAN = 15;
const YOUNGEST_FITTED_AGE = 45;
const FEWEST_CELLS = 3;
/** To keep an open interval's deaths, a curve's pace of ageing may change threefold, or else its level a hundredfold. */
const [LARGEST_LOG_PACE, LARGEST_LOG_SCALE] = [Math.log(3), Math.log(100)];
const PLAIN_SETTINGS: TableSettings = { sex: "TOTAL", radix: 1, source: "", a0: "ANDREEV_KINGKADE", ax: "GREVILLE" };
/** Real populations have slopes near 0.1. Counts that give one outside these are too few to tell. */
const CREDIBLE_SLOPES = { lowest: 0.02, highest: 0.5 };

/**
 * Replaces the rates from `fromAge` on with a Kannisto curve, out to 110+.
 * Null when the old ages do not give a rising curve.
 */
export function closeByKannisto(
  schedule: Schedule,
  fromAge: number,
  open: OpenExpectancy | null = null,
): CompleteRates | null {
  const cells = oldAgeCells(schedule, fromAge);
  const curve = cells.ages.length >= FEWEST_CELLS ? fitKannisto(cells) : null;
  if (!curve || curve.b <= 0) return null;
  if (schedule.counts && (curve.b < CREDIBLE_SLOPES.lowest || curve.b > CREDIBLE_SLOPES.highest)) return null;

  const fittedTo = `ages ${Math.floor(cells.ages[0])}-${Math.floor(last(cells.ages))}`;
  const description = `Rates from age ${fromAge} follow a Kannisto curve fitted to ${fittedTo}.`;
  return keepingOpenExpectancy(
    open,
    (age) => kannistoRate(curve, age),
    (hazardAt) => extendAlong(schedule, fromAge, hazardAt, description),
  );
}

/** Extends a schedule along a curve to 110+, in steps like its own. `hazardAt` takes an exact age. */
export function extendAlong(
  schedule: Schedule,
  fromAge: number,
  hazardAt: (age: number) => number,
  description: string,
): CompleteRates {
  const before = schedule.ages.findLast((age) => age < fromAge);
  const step = before === undefined ? 1 : Math.min(fromAge - before, 5);
  const added = sequence(fromAge, Math.max(LAST_SINGLE_AGE, fromAge), step);
  const mx = added.map((age) => hazardAt(age + (age === last(added) ? 0.5 : step / 2)));
  return withCurve(schedule, added, mx, { method: "KANNISTO", fromAge, description });
}

/** Replaces the old ages with the caller's law, in single ages out to 120+. */
export function closeByLaw(
  schedule: Schedule,
  spec: ClosureLaw,
  open: OpenExpectancy | null,
  edition: number,
): CompleteRates {
  const fit = within(["options", "closureLaw"], () =>
    fitLaw(schedule, spec, { reach: edition > 1 ? "WIDE" : "USUAL" }),
  );
  const known = endOfClosedRates(schedule);
  const fittedEnd = last(fit.ages) + (widthAt(schedule, schedule.ages.indexOf(last(fit.ages))) ?? 0);
  const ownStart =
    spec.law === "COALE_KISKER" && schedule.ages.includes(COALE_KISKER_FROM) ? COALE_KISKER_FROM : Infinity;
  const { fromAge = Math.min(known, fittedEnd, ownStart) } = spec;
  if (fromAge > known || !(fromAge === known || schedule.ages.includes(fromAge))) {
    const message = `fromAge is ${fromAge}; it must start one of the data's intervals (${describeAges(schedule)}), at ${known} or before.`;
    throw invalid(message, "options", "closureLaw", "fromAge");
  }
  const added = sequence(fromAge, openAgeOf(fit, fromAge));
  const description = `Rates from age ${fromAge} follow the ${LAWS[fit.law].title} law, fitted to ages ${fit.ages[0]}-${last(fit.ages)}.`;
  const rateAt = lawRates(fit);
  return keepingOpenExpectancy(
    open,
    (age) => rateAt(age - 0.5),
    (hazardAt) => {
      const mx = added.map((age) => hazardAt(age + 0.5));
      return { ...withCurve(schedule, added, mx, { method: "LAW", fromAge, description }), warnings: fit.warnings };
    },
  );
}

/** The life expectancy of the data's open interval, and what to know of that figure. */
export interface OpenExpectancy {
  readonly age: number;
  readonly years: number;
  readonly warnings: readonly Warning[];
}

type Hazard = (exactAge: number) => number;

/**
 * Closes the table with a curve that keeps the open interval's life expectancy. From the open age on, the curve ages
 * faster or slower than its fit to younger ages did, which changes its slope and keeps its form. Where no pace will do,
 * its level is scaled instead.
 */
function keepingOpenExpectancy(
  open: OpenExpectancy | null,
  hazardAt: Hazard,
  close: (hazardAt: Hazard) => CompleteRates,
): CompleteRates {
  if (!open) return close(hazardAt);
  const from = (adjusted: Hazard): CompleteRates => close((age) => (age < open.age ? hazardAt(age) : adjusted(age)));
  const paced = (log: number): CompleteRates => from((age) => hazardAt(open.age + Math.exp(log) * (age - open.age)));
  const scaled = (log: number): CompleteRates => from((age) => Math.exp(log) * hazardAt(age));
  for (const [ratesAt, reach] of [
    [paced, LARGEST_LOG_PACE],
    [scaled, LARGEST_LOG_SCALE],
  ] as const) {
    const gap = (log: number): number =>
      lifeExpectancyAt(tabulate(ratesAt(log), PLAIN_SETTINGS), open.age) - open.years;
    const root = findRoot(gap, -reach, reach);
    if (root === null) continue;
    const rates = ratesAt(root);
    const description = `${rates.closure.description} From ${open.age} it is adjusted to the open interval's own deaths.`;
    return { ...rates, closure: { ...rates.closure, description }, warnings: [...rates.warnings, ...open.warnings] };
  }
  throw new Problem("NO_CLOSURE", `No such curve gives the deaths at ${open.age}+. Use closure AUTOMATIC.`);
}

/** The schedule up to the first of `ages`, and the given rates from there. */
export function withCurve(
  schedule: Schedule,
  ages: readonly number[],
  mx: readonly number[],
  closure: Closure,
): CompleteRates {
  const kept = schedule.ages.filter((age) => age < ages[0]).length;
  const allAges = schedule.ages.slice(0, kept).concat(ages);
  const deaths = schedule.counts && deathsOn(allAges, schedule.ages, schedule.counts.deaths);
  return { ages: allAges, mx: schedule.mx.slice(0, kept).concat(mx), deaths, closure, warnings: [] };
}

/**
 * The person-years behind each rate from an index on; 0 where it is missing. Without counts the table's own population
 * stands in, so the noisy rates of the last ages have little say.
 */
export function weightsFrom(schedule: Schedule, first: number): number[] {
  let survivors = 1;
  return schedule.mx.slice(first).map((rate, k) => {
    if (!(rate >= 0)) return 0;
    if (schedule.counts) return schedule.counts.exposure[first + k] || 0;
    const width = widthAt(schedule, first + k) ?? 1;
    const entering = survivors;
    survivors *= Math.exp(-width * rate);
    return rate > 0 ? (entering * -Math.expm1(-width * rate)) / rate : entering * width;
  });
}

/** The age at which the last known rate ends; the open age, if that has one. */
export function endOfKnownRates({ ages, end, mx }: Schedule): number {
  return ages[mx.findLastIndex((rate) => rate >= 0) + 1] ?? end ?? last(ages);
}

function oldAgeCells(schedule: Schedule, fromAge: number): AgeCounts {
  const { ages, mx } = schedule;
  const top = Math.max(fromAge, endOfKnownRates(schedule));
  const youngest = Math.max(YOUNGEST_FITTED_AGE, Math.min(OLD_AGE, top - SHORTEST_SPAN));
  const first = ages.findLastIndex((age) => age < youngest) + 1;
  const cells = { ages: [] as number[], deaths: [] as number[], exposure: [] as number[] };
  weightsFrom(schedule, first).forEach((exposure, k) => {
    const width = fittedWidth(schedule, first + k);
    if (width === null || exposure === 0) return;
    cells.ages.push(ages[first + k] + width / 2);
    cells.deaths.push(mx[first + k] * exposure);
    cells.exposure.push(exposure);
  });
  return cells;
}

/** Each observed interval's deaths go to the new interval in which it starts. */
function deathsOn(ages: readonly number[], observedAges: readonly number[], observed: readonly number[]): number[] {
  const deaths = ages.map(() => 0);
  for (let i = 0, target = 0; i < observedAges.length; i++) {
    while (target + 1 < ages.length && ages[target + 1] <= observedAges[i]) target++;
    deaths[target] += observed[i] || 0;
  }
  return deaths;
}
