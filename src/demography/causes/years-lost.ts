import { checkBetween } from "../../common/limits.js";
import { invalid, within } from "../../common/problem.js";
import { checkRange, describeRange, inRange, type Range } from "../../common/range.js";
import { last, sum } from "../../numerics/arrays.js";
import { type AgeGrid, describeAges, HIGHEST_AGE, intervalHolding } from "../core/ages.js";
import { scheduleFromCounts, sliceSchedule } from "../core/schedule.js";
import type { AgeStandard } from "../core/standards.js";
import { checkWholeLife } from "../life-table/possible.js";
import type { LifeTable } from "../life-table/table.js";
import { type StandardisedRate, standardisedRate } from "../observed/standard-populations.js";
import type { Cause, DecrementTable } from "./decrement.js";
import { checkAgeValues, isNet, type Valuation, valueOfYears } from "./valuation.js";

export interface LossRules {
  /** Years are lost up to this exact age. */
  readonly limitAge?: number;
  /** Years are lost as this table would have them lived. With neither, the decrement's own table serves. */
  readonly standard?: LifeTable;
  readonly weights?: "ADDITIVE" | "TORUN";
  /** The ages whose deaths count. */
  readonly ages?: Range;
  /** The ages whose lost years count. */
  readonly lostAges?: Range;
  readonly discountRate?: number;
  readonly valuation?: Valuation;
}

/** New cases of an illness in one year. */
export interface Disability {
  readonly cases: number;
  /** At onset. */
  readonly age: number;
  readonly duration: number;
  readonly weight: number;
}

const MOST_DISABILITIES = 1000;

/** On the decrement table's ages. Those whose deaths do not count hold zeros. */
export interface YearsLost extends AgeGrid {
  readonly counted: Range;
  readonly deaths: readonly number[];
  readonly years: readonly number[];
  readonly exposure: readonly number[] | null;
}

export function checkLossRules(table: LifeTable, rules: LossRules): void {
  const { limitAge, standard, ages, lostAges, discountRate = 0 } = rules;
  checkRange(ages, "ages");
  checkRange(lostAges, "lostAges");
  for (const name of ["earnings", "netOutput"] as const) {
    const given = rules.valuation?.[name];
    if (given) within(["valuation", name], () => checkAgeValues(given));
  }
  if (limitAge === undefined) checkWholeLife(standard ?? table, 0);
  if (!(discountRate >= 0 && discountRate < 1)) {
    throw invalid(`discountRate is ${discountRate}; it is a share from 0 to below 1, so 3% is 0.03.`, "discountRate");
  }
  if (limitAge !== undefined && (limitAge <= table.ages[0] || limitAge > last(table.ages))) {
    const message = `limitAge is ${limitAge}; it must be above ${table.ages[0]}, and at most the open age, ${last(table.ages)}.`;
    throw invalid(message, "against", "limitAge");
  }
  const youngest = table.ages.find((age) => inRange(age, countedAges(rules)));
  if (youngest === undefined) {
    const message = `No age interval starts in ${describeRange(countedAges(rules))}; the table covers ${describeAges(table)}.`;
    throw invalid(message, "ages");
  }
  if (standard && standard.ages[0] > youngest) {
    const message = `The standard table starts at age ${standard.ages[0]}, after the deaths at ${youngest}. Narrow ages.`;
    throw invalid(message, "against", "standard");
  }
}

/** The years lost to one cause, or without one to all. */
export function yearsLost(decrement: DecrementTable, cause: Cause | null, rules: LossRules): YearsLost {
  const { tally } = decrement;
  const isTorun = rules.weights === "TORUN";
  const table = isTorun && cause ? decrement.reduced(cause, {}).after : decrement.table;
  const counted = countedAges(rules);
  const only = (values: readonly number[]): number[] =>
    values.map((value, i) => (inRange(table.ages[i], counted) ? value : 0));
  const deaths = only(cause ? decrement.deathsOf(cause) : tally.deaths);
  const years = deaths.map((count, i) => {
    const ageAtDeath = table.ages[i] + (isTorun && rules.limitAge === undefined ? 0 : table.ax[i]);
    return count > 0 ? count * lossAt(ageAtDeath, rules.standard ?? table, rules) : 0;
  });
  return { ages: table.ages, end: null, counted, deaths, years, exposure: tally.exposure && only(tally.exposure) };
}

/**
 * The years lost to all causes, which a cause's share is taken of. Torun's weights differ by cause, so she uses the
 * causes' sum.
 */
export function yearsLostToAll(decrement: DecrementTable, rules: LossRules): number {
  const parts = rules.weights === "TORUN" ? decrement.causes : [null];
  return sum(parts.map((cause) => sum(yearsLost(decrement, cause, rules).years)));
}

/** Years lost per person-year in a standard population, at the ages whose deaths count. Null without exposure. */
export function standardisedLoss(lost: YearsLost, standard: AgeStandard): StandardisedRate | null {
  const { years, exposure, counted } = lost;
  if (!exposure) return null;
  const rows = lost.ages.flatMap((age, i) => (inRange(age, counted) ? [i] : []));
  const schedule = sliceSchedule(scheduleFromCounts(lost, { deaths: years, exposure }), rows[0], last(rows) + 1);
  // Years are not counts of events, so they have no Poisson error.
  return {
    ...standardisedRate(schedule, standard, {
      from: schedule.ages[0],
      to: schedule.end === null ? undefined : schedule.end - 1,
    }),
    sampling: null,
  };
}

/** Years lived with disability, counted, valued and discounted as the years lost to death are. */
export function yearsWithDisability(disabilities: readonly Disability[], rules: LossRules): number {
  const { valuation = {}, lostAges, discountRate: rate = 0 } = rules;
  if (isNet(valuation)) throw invalid("Years with disability cannot be added to a net value. Use another valuation.");
  if (disabilities.length > MOST_DISABILITIES) throw invalid(`Give at most ${MOST_DISABILITIES} groups of cases.`);
  return sum(
    disabilities.map(({ cases, age, duration, weight }, i) => {
      checkBetween(cases, [0, 1e12], `${i}`, "cases");
      checkBetween(age, [0, HIGHEST_AGE], `${i}`, "age");
      checkBetween(duration, [0, HIGHEST_AGE], `${i}`, "duration");
      checkBetween(weight, [0, 1], `${i}`, "weight");
      const start = Math.max(age, lostAges?.from ?? 0);
      const end = Math.min(age + duration, (lostAges?.to ?? Infinity) + 1);
      if (start >= end || !inRange(Math.floor(age), rules.ages)) return 0;
      return cases * weight * valueOfYears(valuation, start, end, { rate, now: age });
    }),
  );
}

function countedAges({ ages, limitAge = Infinity }: LossRules): Range {
  const to = Math.min(ages?.to ?? Infinity, limitAge - 1);
  return { from: ages?.from, to: to === Infinity ? undefined : to };
}

/** The years that one death loses. They are discounted as one stretch, from when they would have begun. */
function lossAt(ageAtDeath: number, table: LifeTable, rules: LossRules): number {
  const { limitAge, lostAges, valuation = {}, discountRate: rate = 0 } = rules;
  const start = Math.max(ageAtDeath, lostAges?.from ?? 0);
  const end = Math.min(limitAge ?? Infinity, (lostAges?.to ?? Infinity) + 1);
  const spent = isNet(valuation) ? -valueOfYears(valuation, 0, ageAtDeath, { rate: 0, now: 0 }) : 0;
  if (start >= end) return spent;
  const years =
    limitAge === undefined ? yearsBeyond(table, ageAtDeath, start) - yearsBeyond(table, ageAtDeath, end) : end - start;
  return spent + valueOfYears(valuation, start, start + Math.max(0, years), { rate, now: ageAtDeath });
}

/** The years that someone of one age can expect to live beyond a later one. */
function yearsBeyond(table: LifeTable, age: number, later: number): number {
  if (later === Infinity) return 0;
  const [now, then] = [age, later].map((each) => interpolated(table, each));
  if (later === age) return now.ex;
  return now.lx > 0 ? (then.lx / now.lx) * then.ex : 0;
}

/** Survivors and life expectancy at any age: linear within closed intervals, and at a constant rate in the open one. */
function interpolated(table: LifeTable, age: number): { lx: number; ex: number } {
  const { ages, lx, ex } = table;
  const i = intervalHolding(table, age);
  if (i === ages.length - 1) return { lx: lx[i] * Math.exp(-(age - ages[i]) / ex[i]), ex: ex[i] };
  const part = (age - ages[i]) / (ages[i + 1] - ages[i]);
  return { lx: lx[i] + part * (lx[i + 1] - lx[i]), ex: ex[i] + part * (ex[i + 1] - ex[i]) };
}
